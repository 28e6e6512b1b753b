// Where the student is, and which questions are done. It stays in this browser.

const PLACE_KEY = "wdviz-course";
const PLACE_VERSION = 1;

let unstoredPlace = { version: PLACE_VERSION, page: null, done: {} }; // where storage is blocked

export function storedPlace() {
  try {
    const place = JSON.parse(localStorage.getItem(PLACE_KEY));
    if (place.version === PLACE_VERSION && Object.values(place.done).every(Array.isArray)) return place;
  } catch {
    // Nothing is stored, or nothing that can be read.
  }
  return unstoredPlace;
}

function changePlace(change) {
  const place = (unstoredPlace = storedPlace()); // another tab may have written since
  change(place);
  try {
    localStorage.setItem(PLACE_KEY, JSON.stringify(place));
  } catch {
    // The lesson works without it.
  }
}

export function rememberPage(page) {
  changePlace((place) => (place.page = page));
}

export function rememberDone(page, question) {
  changePlace(({ done }) => (done[page] = [...new Set([...(done[page] ?? []), question])]));
}

export function doneOn(page) {
  return storedPlace().done[page] ?? [];
}
