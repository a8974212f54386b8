// @ts-check
// Run in a page: what a reader would find wrong with its layout, and how many figures it has.
(() => {
  /** @type {string[]} */
  const faults = [];
  /** @type {(a: DOMRect, b: DOMRect) => boolean} */
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;

  for (const section of document.querySelectorAll("details.section")) section.setAttribute("open", "");
  for (const link of document.querySelectorAll("nav a")) {
    if (!document.querySelector(link.getAttribute("href") ?? "")) faults.push(`no section: ${link.textContent}`);
  }
  if (document.documentElement.scrollWidth > innerWidth) faults.push("the page scrolls sideways");
  // The one script sorts tables, and comes last.
  if ([...document.scripts].some((it) => it !== document.body.lastElementChild)) faults.push("a stray script");
  const figures = [...document.querySelectorAll("figure")];
  for (const figure of figures) {
    const name = figure.querySelector("title")?.textContent;
    const shown = [...figure.querySelectorAll("svg")].filter((it) => it.checkVisibility());
    const shapes = shown[0]?.querySelectorAll(":scope > :is(polyline, path, rect, circle, polygon)").length ?? 0;
    if (shown.length !== 1 || shapes < 4) {
      faults.push(`not drawn: ${name}`);
      continue;
    }
    const frame = shown[0].getBoundingClientRect();
    const labels = [...shown[0].querySelectorAll("text")].map((it) => ({
      text: it.textContent?.trim(),
      box: it.getBoundingClientRect(),
    }));
    labels.forEach(({ text, box }, index) => {
      const beyond = [frame.left - box.left, box.right - frame.right, frame.top - box.top, box.bottom - frame.bottom];
      if (Math.max(...beyond) > 1) faults.push(`cut off: ${text} in ${name}`);
      if (box.height < 11) faults.push(`too small: ${text} in ${name}`);
      const other = labels.slice(0, index).find((it) => overlap(it.box, box));
      if (other) faults.push(`overlap: ${text} and ${other.text} in ${name}`);
    });
  }
  return { faults, figures: figures.length, text: document.body.innerText };
})();
