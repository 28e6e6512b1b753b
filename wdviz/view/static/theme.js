// Light and dark, for anything that has an `element` and a `setTheme`.

export function applyTheme(element, name) {
  element.style.colorScheme = name;
  for (const [key, colour] of Object.entries(STYLE.themes[name])) element.style.setProperty(`--wd-${key}`, colour);
}

export function followSystemTheme(view, signal) {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const follow = () => view.setTheme(dark.matches ? "dark" : "light");
  dark.addEventListener("change", follow, { signal });
  follow();
}
