// The speaker's window of reveal.js gives most of its room to the slide, and keeps its scroll
// position from one slide to the next. It has no options, so we adjust it once it has connected.
const SPEAKER_STYLE = `
  [data-speaker-layout="default"] :is(#current-slide, #upcoming-slide) { width: 42%; height: 50%; left: 0; }
  [data-speaker-layout="default"] #upcoming-slide { top: 50%; }
  [data-speaker-layout="default"] #speaker-controls { top: 0; width: 58%; height: 100%; padding-top: 36px; }
  #speaker-controls .speaker-controls-time { font-size: 14px; margin: 0; padding-block: 4px; }
  #speaker-controls p { margin: 0.5em 0; }`;
const SMALLEST_NOTES = 14; // pixels; below this, the notes scroll instead

function adjustSpeakerWindow(speaker) {
  const page = speaker.document;
  if (page.getElementById("speaker-style")) return;
  const style = Object.assign(page.createElement("style"), {id: "speaker-style"});
  style.textContent = SPEAKER_STYLE;
  page.head.append(style);

  const panel = page.getElementById("speaker-controls");
  const notes = panel.querySelector(".speaker-controls-notes .value");
  function fitNotes() {
    for (let size = 22; size >= SMALLEST_NOTES; size--) {
      notes.style.fontSize = `${size}px`;
      if (panel.scrollHeight <= panel.clientHeight) break;
    }
    panel.scrollTop = 0;
  }
  new speaker.MutationObserver(fitNotes).observe(notes, {childList: true});
  new speaker.ResizeObserver(fitNotes).observe(panel, {box: "border-box"});
}

addEventListener("message", ({data, source}) => {
  // Only the window that these slides opened, and not the previews inside it.
  if (source?.opener === window && String(data).includes('"reveal-notes"')) {
    adjustSpeakerWindow(source);
  }
});
