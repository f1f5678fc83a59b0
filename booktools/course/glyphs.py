"""Find the characters that a page would print as empty boxes."""

from playwright.sync_api import Page

# A character that no font has is drawn just as a noncharacter is.
TEXTS_WITH_BOXES = """() => {
  const pen = new OffscreenCanvas(64, 64).getContext("2d", {willReadFrequently: true});
  function drawn(character) {
    pen.clearRect(0, 0, 64, 64);
    pen.fillText(character, 16, 44);
    return pen.getImageData(0, 0, 64, 64).data.join();
  }
  const found = [], texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const {data, parentElement} = texts.currentNode;
    const unusual = new Set(data.match(/[^\\s -~]/gu));
    if (!unusual.size || parentElement.closest("aside, mjx-assistive-mml")) continue;
    const {fontStyle, fontWeight, fontFamily} = getComputedStyle(parentElement);
    pen.font = `${fontStyle} ${fontWeight} 32px ${fontFamily}`;
    const box = drawn("\\u{10FFFF}");
    const lacking = [...unusual].filter(character => drawn(character) == box);
    if (lacking.length) found.push([data.trim(), lacking]);
  }
  return found;
}"""


def missing_glyphs(page: Page, pdf: str) -> list[str]:
    """A warning for each text in the page that has such a character."""
    return [
        f"{pdf} shows boxes in {text!r}. Install a font that has "
        f"{', '.join(f'{c} (U+{ord(c):04X})' for c in lacking)}, and run this again."
        for text, lacking in dict(page.evaluate(TEXTS_WITH_BOXES)).items()
    ]
