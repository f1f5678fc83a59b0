// The explorer's sliders. Each is kept in step with its box, and writes to it.

const Sliders = (() => {
  const STEPS = 200;
  const KNOB = 16; // pixels across
  const FINGER_REACH = 24; // pixels from the knob's centre
  const TREMOR = 8; // pixels that a finger may move without meaning to
  const ends = {}; // by field: its usual ends, or wider ones that reach a typed value
  const sliderOf = (name) => byId(`${name}-slider`);

  // A slider that starts above 0 is logarithmic.
  function valueAt(name, step) {
    const [low, high] = ends[name];
    const value = low ? low ** (1 - step / STEPS) * high ** (step / STEPS) : (high * step) / STEPS;
    return Number(value.toPrecision(3));
  }

  function stepAt(name, value) {
    const [low, high] = ends[name];
    const distance = (to) => (low ? Math.log(Math.max(to, low)) - Math.log(low) : to);
    return (STEPS * distance(value)) / distance(high);
  }

  function show(name, value, text) {
    const slider = sliderOf(name);
    slider.ariaValueText = text;
    // A slider that already gives the value is left alone, or rounding could undo a key press.
    if (!Number.isFinite(value) || valueAt(name, slider.valueAsNumber) === value) return;
    const [, low, high] = FIELDS[name];
    ends[name] = [Math.min(low, value || low), Math.max(high, value)];
    slider.value = stepAt(name, value);
  }

  // A browser's own slider jumps to any finger that lands on it, even one that is scrolling the
  // page. So the slider takes only keys, and the track around it takes the mouse and fingers.
  function followPointer(name, write) {
    const slider = sliderOf(name);
    const track = slider.parentElement;
    let drag;

    function moveTo(x) {
      const before = slider.value;
      slider.value = (x - drag.origin) / drag.stepWidth;
      if (slider.value !== before) slider.dispatchEvent(new Event("input"));
    }

    function cancel() {
      if (drag && byId(name).value !== drag.text) write(drag.text);
      drag = undefined;
    }

    track.addEventListener("pointerdown", (event) => {
      if (event.button || !event.isPrimary) return;
      const { left, width } = slider.getBoundingClientRect();
      const [origin, stepWidth] = [left + KNOB / 2, (width - KNOB) / STEPS];
      const offset = event.clientX - (origin + slider.valueAsNumber * stepWidth);
      const isMouse = event.pointerType === "mouse";
      const isOnKnob = Math.abs(offset) <= (isMouse ? KNOB / 2 : FINGER_REACH);
      if (!isOnKnob && !isMouse) return;
      drag = { start: event, origin: origin + (isOnKnob ? offset : 0), stepWidth, text: byId(name).value, isMouse };
      track.setPointerCapture(event.pointerId);
      moveTo(event.clientX);
    });
    track.addEventListener("pointermove", (event) => {
      if (event.pointerId !== drag?.start.pointerId) return;
      const across = Math.abs(event.screenX - drag.start.screenX);
      const along = Math.abs(event.screenY - drag.start.screenY);
      // A thumb's swipe may start sideways and then curve up the page.
      if (!drag.isMouse && along > Math.max(across, 2 * FINGER_REACH)) return cancel();
      drag.hasBegun ||= drag.isMouse || across > Math.max(TREMOR, 2 * along);
      if (drag.hasBegun) moveTo(event.clientX);
    });
    track.addEventListener("pointercancel", cancel); // the browser has begun to scroll or zoom
    track.addEventListener("pointerup", () => (drag = undefined));
    track.addEventListener("mousedown", (event) => {
      event.preventDefault(); // or the page would take the focus back
      slider.focus({ preventScroll: true });
    });
  }

  // write(text) fills the field's box.
  function connect(name, write) {
    const slider = sliderOf(name);
    ends[name] = FIELDS[name].slice(1);
    slider.max = STEPS;
    slider.addEventListener("input", () => write(Fields.unambiguous(name, valueAt(name, slider.valueAsNumber))));
    followPointer(name, write);
  }

  return { connect, show };
})();
