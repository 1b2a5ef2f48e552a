/** Tabulator reads strings as HTML, so users' text is always handed to it as elements. */
export function textElement(content: string, below = ""): HTMLElement {
  const span = document.createElement("span");
  span.textContent = content;
  if (below) span.append(Object.assign(document.createElement("small"), { textContent: below }));
  return span;
}
