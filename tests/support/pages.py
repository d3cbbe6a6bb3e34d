"""Measures the page as a browser shows it, in a saved report or in the panel's frame."""

_COLOURS = """(elements) => {
  const canvas = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  const painted = (colours) => {
    for (canvas.fillStyle of colours) canvas.fillRect(0, 0, 1, 1);
    return [...canvas.getImageData(0, 0, 1, 1).data].slice(0, 3);
  };
  const behind = (at) => (at ? [...behind(at.parentElement), getComputedStyle(at).backgroundColor] : []);
  return elements.map((each) => [painted(behind(each)), painted([getComputedStyle(each).color])]);
}"""


def _luminance(colour):
    parts = (each / 255 for each in colour)
    red, green, blue = (each / 12.92 if each <= 0.04045 else ((each + 0.055) / 1.055) ** 2.4 for each in parts)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def contrasts(page, selector):
    """WCAG 2's ratio between the text of each element and what lies behind it."""
    pairs = (sorted(map(_luminance, pair)) for pair in page.locator(selector).evaluate_all(_COLOURS))
    return [(lighter + 0.05) / (darker + 0.05) for darker, lighter in pairs]


def is_inside(inner, outer):
    """Give or take a pixel."""
    small, large = inner.bounding_box(), outer.bounding_box()
    return all(
        large[start] - 1 <= small[start] and small[start] + small[size] <= large[start] + large[size] + 1
        for start, size in (("x", "width"), ("y", "height"))
    )


def selected_input(page):
    return page.locator("#input").evaluate("box => box.value.slice(box.selectionStart, box.selectionEnd)")
