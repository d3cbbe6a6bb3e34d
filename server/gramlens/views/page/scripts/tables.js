// Brings a row or a cell into sight. A narrow panel seldom has a table's conflicts there.
// @ts-check

/** Unlike `scrollIntoView`, this leaves the frames around the page where they are. @param {Element} element */
export function scrollToMiddle(element) {
  const box = element.closest(".scroll");
  const middle = (/** @type {Element} */ each) => {
    const { x, y, width, height } = each.getBoundingClientRect();
    return { x: x + width / 2, y: y + height / 2 };
  };
  const across = box && element.matches("td") ? middle(element).x - middle(box).x : 0;
  box?.scrollBy(across, middle(element).y - middle(box).y);
  const isTall = element.getBoundingClientRect().height > innerHeight / 2;
  scrollBy(0, isTall ? element.getBoundingClientRect().y - innerHeight / 4 : middle(element).y - innerHeight / 2);
}

document.addEventListener("click", (event) => {
  const button = /** @type {Element} */ (event.target).closest("[data-cell]");
  const cells = button?.parentElement?.nextElementSibling?.querySelectorAll("td.conflict");
  const cell = cells?.[Number(button?.getAttribute("data-cell"))];
  if (cell instanceof HTMLElement) {
    scrollToMiddle(cell);
    cell.focus({ preventScroll: true });
  }
});
