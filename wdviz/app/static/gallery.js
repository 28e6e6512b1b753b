// Streamlit keeps the scroll position from one view to the next, which would hide the player
// of a sample opened from far down the gallery.
document.addEventListener("click", ({ target }) => {
  if (target.closest?.(".st-key-gallery button")) target.closest('[data-testid="stMain"]').scrollTo(0, 0);
});
