// The course inside the app, and the pointer to it.
import { CONTENTS, CourseView } from "../../course/static/course.js";
import { storedPlace } from "../../course/static/place.js";
import { element } from "../../view/static/dom.js";
import { sharedStage, themeFollower } from "./stage.js";

let learn = null; // kept while other views are open, with all that the student has done

class Learn {
  constructor() {
    this.wanted = storedPlace().page ?? CONTENTS;
    this.shown = null;
    this.view = new CourseView((key) => this.component.setStateValue("page", (this.wanted = key)));
    this.followTheme = themeFollower(this.view);
  }

  update(component) {
    const { data, parentElement } = (this.component = component);
    const { view } = this;
    const returning = view.element.parentElement !== parentElement;
    if (returning) parentElement.append(view.element);
    this.followTheme();
    if (data.wanted !== this.wanted) return component.setStateValue("page", this.wanted);
    if (this.shown === this.wanted && !returning) return;
    if (this.shown !== this.wanted) view.show(JSON.parse(data.page));
    this.shown = this.wanted;
    parentElement.closest(".stMain").scrollTo(0, 0);
    view.lesson?.resume();
  }
}

export function mountLearn(component) {
  (learn ??= new Learn()).update(component);
}

export function mountPointer(component) {
  const graph = sharedStage().player.canvas.element;
  graph.querySelector(".wd-pointer")?.remove();
  if (!component.data.shown || storedPlace().page) return;
  const follow = () => component.setStateValue("followed", { at: Date.now() });
  graph.append(element("button.wd-pointer", { type: "button", onclick: follow }, "New to this? Take the course"));
}
