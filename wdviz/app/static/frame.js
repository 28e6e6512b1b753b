// What the page around the player cannot do in CSS alone.

export function mountFrame({ parentElement }) {
  const page = parentElement.closest("[data-testid=stMainBlockContainer]");
  if (page.dataset.framed) return;
  page.dataset.framed = "yes";

  // Streamlit starts with a closed sidebar on a phone, but not on an upright tablet.
  const closer = document.querySelector("[data-collapsed=false] [data-testid=stSidebarCollapseButton] button");
  if (matchMedia("(orientation: portrait)").matches) closer?.click();

  // The bar has one row or two, and a message is as high as its text. The player makes room for both.
  const measure = () => {
    const body = page.querySelector(".st-key-body");
    if (body) page.style.setProperty("--wd-taken", `${Math.round(body.getBoundingClientRect().top - page.getBoundingClientRect().top)}px`);
  };
  new ResizeObserver(() => requestAnimationFrame(measure)).observe(page);
}
