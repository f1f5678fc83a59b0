// From typed text to numbers. meanings(text) lists each number that the text could stand for.

const meanings = (() => {
  const PLAIN = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
  const DECIMAL_POINT = /^[-+]?[1-9]\d{0,2}((,\d{3})+|( \d{3})+)(\.\d*)?$/; // 12,000.5
  const DECIMAL_COMMA = /^[-+]?([1-9]\d{0,2}((\.\d{3})+|( \d{3})+)|\d*)(,\d*)?(e[-+]?\d+)?$/i; // 12.000,5

  return (typed) => {
    const text = typed.replace(/\s+/g, " ");
    if (PLAIN.test(text)) return [Number(text)]; // so 2.400 is 2.4, as everywhere in the book
    const found = new Set();
    if (DECIMAL_POINT.test(text)) found.add(parseFloat(text.replace(/[, ]/g, "")));
    if (DECIMAL_COMMA.test(text)) found.add(parseFloat(text.replace(/[. ]/g, "").replace(",", ".")));
    return [...found].filter(Number.isFinite);
  };
})();
