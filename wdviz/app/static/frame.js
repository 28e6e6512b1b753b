// What the page around the player cannot do in CSS alone.

export function mountFrame({ parentElement }) {
  const page = parentElement.closest("[data-testid=stMainBlockContainer]");
  if (page.dataset.framed) return;
  page.dataset.framed = "yes";

  // Streamlit starts with a closed sidebar on a phone, but not on an upright tablet.
  const closer = document.querySelector("[data-collapsed=false] [data-testid=stSidebarCollapseButton] button");
  if (matchMedia("(orientation: portrait)").matches) closer?.click();

  // Streamlit's two buttons belong to the top bar, and would otherwise lie on whatever scrolls by.
  const scroller = page.closest(".stMain");
  scroller.addEventListener("scroll", () => {
    const header = document.querySelector(".stAppHeader");
    header.style.translate = `0 ${-Math.min(scroller.scrollTop, header.offsetHeight + 8)}px`;
  });

  // The bar has one row or two, and a message is as high as its text. The player makes room for both.
  const measure = () => {
    const body = page.querySelector(".st-key-body");
    if (body) page.style.setProperty("--wd-taken", `${Math.round(body.getBoundingClientRect().top - page.getBoundingClientRect().top)}px`);
  };
  new ResizeObserver(() => requestAnimationFrame(measure)).observe(page);
}
