// Paths are relative to the repository's root, where `make lint` runs ESLint.

import js from "@eslint/js";
import globals from "globals";

// The scripts that are older than this check. Add none.
const UNLINTED = [
  "wdviz/app/static/autosave.js",
  "wdviz/app/static/compare.js",
  "wdviz/app/static/editor.js",
  "wdviz/app/static/editor_fields.js",
  "wdviz/app/static/editor_gestures.js",
  "wdviz/app/static/editor_inspector.js",
  "wdviz/app/static/editor_log.js",
  "wdviz/app/static/editor_picture.js",
  "wdviz/app/static/editor_tables.js",
  "wdviz/app/static/editor_toolbar.js",
  "wdviz/app/static/share.js",
  "wdviz/app/static/stage.js",
  "wdviz/app/static/why.js",
  "wdviz/app/static/why_bar.js",
  "wdviz/view/static/canvas.js",
  "wdviz/view/static/card.js",
  "wdviz/view/static/controls.js",
  "wdviz/view/static/dom.js",
  "wdviz/view/static/family_tree.js",
  "wdviz/view/static/labels.js",
  "wdviz/view/static/legend.js",
  "wdviz/view/static/overlay.js",
  "wdviz/view/static/paint.js",
  "wdviz/view/static/player.js",
  "wdviz/view/static/requirements.js",
  "wdviz/view/static/room.js",
  "wdviz/view/static/standalone.js",
  "wdviz/view/static/timeline.js",
];

export default [
  { ignores: [".venv/", ".venv-oldest/", ...UNLINTED] },
  js.configs.recommended,
  {
    languageOptions: {
      // wdviz/view/player/assets.py declares these two around the joined modules.
      globals: { ...globals.browser, vis: "readonly", STYLE: "readonly" },
    },
  },
];
