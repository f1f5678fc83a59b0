// The explorer's two charts. drawCharts(part, lots) redraws them.

const drawCharts = (() => {
  const [BLUE, ORANGE, GREEN, RED] = ["#0072B2", "#E69F00", "#009E73", "#D55E00"];
  const curves = {};

  function chart(id, label) {
    const plot = Bokeh.Plotting.figure({
      height: 250, sizing_mode: "stretch_width", tools: "", toolbar_location: null,
      x_axis_label: "Lot size (units)", y_axis_label: label,
    });
    for (const axis of [...plot.xaxes, ...plot.yaxes]) axis.axis_label_text_font_style = "normal";
    plot.yaxes[0].formatter.use_scientific = false;
    return [plot, (items) => {
      plot.add_layout(new Bokeh.Legend({
        items: items.map(([label, line]) => new Bokeh.LegendItem({ label, renderers: [line] })),
        orientation: "horizontal", location: "center", border_line_color: null,
        padding: 0, margin: 4, spacing: 4, label_standoff: 2, label_text_font_size: "12px",
      }), "above");
      Bokeh.Plotting.show(plot, document.getElementById(id));
    }];
  }

  const points = () => new Bokeh.ColumnDataSource({ data: { x: [], y: [] } });

  function line(plot, name, line_color, line_dash) {
    const source = (curves[name] = points());
    return plot.line({ field: "x" }, { field: "y" }, { source, line_color, line_dash, line_width: 2 });
  }

  const [whole, showWhole] = chart("chart-total", "Total (dollars a year)");
  line(whole, "total", "#555555", "solid");
  const marks = {};
  showWhole([["eoq", ORANGE, "square"], ["gtoq", GREEN, "triangle"], ["gtoqirr", BLUE, "circle"]]
    .map(([name, color, marker]) => {
      const source = (marks[name] = points());
      const style = { source, color, marker, size: 11 };
      return [name.toUpperCase(), whole.scatter({ field: "x" }, { field: "y" }, style)];
    }));

  const [pieces, showPieces] = chart("chart-parts", "Dollars a year");
  showPieces([
    ["Setup", line(pieces, "setup", BLUE, "solid")],
    ["Holding", line(pieces, "holding", ORANGE, "dashed")],
    ["WIP", line(pieces, "wip", GREEN, "dotdash")],
    ["Quality", line(pieces, "quality", RED, "dotted")],
  ]);

  return (part, lots) => {
    const sizes = Object.values(lots);
    const [low, high] = [0.4 * Math.min(...sizes), 1.8 * Math.max(...sizes)];
    const q = sizes.length ? Array.from({ length: 200 }, (_, n) => low * (high / low) ** (n / 199)) : [];
    for (const [name, source] of Object.entries(curves)) {
      const floor = name === "quality" ? MODEL.quality(part, high * 1e9) : 0;
      source.data = { x: q, y: q.map((size) => MODEL[name](part, size) - floor) };
    }
    for (const [name, source] of Object.entries(marks)) {
      const x = name in lots ? [lots[name]] : [];
      source.data = { x, y: x.map((size) => MODEL.total(part, size)) };
    }
  };
})();
