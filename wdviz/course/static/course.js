// One page of the course, with the way to the others. The app and the static site both show this.
import { element } from "../../view/static/dom.js";
import { showAlone } from "../../view/static/standalone.js";
import { applyTheme, followSystemTheme } from "../../view/static/theme.js";
import { LessonView } from "./lesson.js";
import { doneOn, rememberPage, storedPlace } from "./place.js";
import { markup } from "./task.js";

export const CONTENTS = "index";

export function sheetPage(number) {
  return `exercises-${number}`;
}

export class CourseView {
  /** `go` opens a page by its key. Without it, pages are files beside this one. */
  constructor(go = null) {
    this.go = go ?? ((key) => location.assign(`${key}.html`));
    this.isSite = !go;
    this.element = element("div.wd-course", { onclick: (event) => this.followLink(event) });
    this.setTheme("light");
  }

  setTheme(name) {
    if (name === this.theme) return;
    this.theme = name;
    applyTheme(this.element, name);
    this.lesson?.setTheme(name);
  }

  followLink(event) {
    const key = event.target.closest("a[data-page]")?.dataset.page;
    if (!key || this.isSite) return;
    event.preventDefault();
    this.go(key);
  }

  link(key, text, kind = "a") {
    return element(kind, { href: `${key}.html`, "data-page": key }, text);
  }

  show({ key, lesson, html, inCourse, before, after, sheets }) {
    this.lesson?.destroy();
    this.lesson = lesson && new LessonView(key, lesson, this.theme);
    const body = this.lesson?.element ?? markup("article.wd-lesson", html);
    if (key === CONTENTS) this.showProgress(body);
    else if (inCourse && key !== "glossary") rememberPage(key);
    if (sheets) body.querySelector("h1").after(this.sheetChooser(sheets));
    const top = [this.link(CONTENTS, "Contents"), key !== "glossary" && this.link("glossary", "Glossary")];
    const ends = [before && this.link(before[0], `← ${before[1]}`), after && this.link(after[0], `${after[1]} →`, "a.wd-next")];
    this.element.replaceChildren(
      inCourse && key !== CONTENTS ? element("nav", { "aria-label": "Course" }, top) : "",
      body,
      before || after ? element("nav", { "aria-label": "Chapters" }, ends) : "",
    );
  }

  showProgress(contents) {
    const { page } = storedPlace();
    for (const link of contents.querySelectorAll("a[data-questions]")) {
      const [done, all] = [doneOn(link.dataset.page).length, Number(link.dataset.questions)];
      if (done) link.after(element("span.wd-progress", {}, done >= all ? "✓ done" : `${done} of ${all}`));
      if (link.dataset.page === page) contents.querySelector(".wd-next").replaceWith(this.link(page, `Go on with “${link.textContent}” →`, "a.wd-next"));
    }
  }

  sheetChooser({ number, most }) {
    const field = element("input", { type: "number", min: 1, max: most, value: number, required: true });
    const submit = (event) => {
      event.preventDefault();
      this.go(sheetPage(field.valueAsNumber));
    };
    return element("form.wd-answer", { onsubmit: submit }, element("label", {}, "Your sheet’s number ", field), element("button.wd-action", {}, "Open"));
  }
}

/** A run of the site's gallery. */
export function showSample(run) {
  const player = showAlone(run);
  player.canvas.element.append(element("a.wd-home", { href: `${CONTENTS}.html#gallery` }, "← Gallery"));
}

/** A page of the site, or a lesson in a file of its own. */
export function showCoursePage(page) {
  const view = new CourseView();
  followSystemTheme(view);
  document.body.append(element("main", {}, view.element));
  view.element.classList.add("wd-alone");
  view.show(page);
  view.lesson?.resume();
  if (location.hash) document.getElementById(location.hash.slice(1))?.scrollIntoView();
}
