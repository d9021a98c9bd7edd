// Steps through the list of events. Each item says which parts of the picture change their look.

const PLAY_INTERVAL_MS = 700;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no ${id}`);
  return element;
}

const list = byId("steps", HTMLOListElement);
const back = byId("back", HTMLButtonElement);
const next = byId("next", HTMLButtonElement);
const play = byId("play", HTMLButtonElement);
const position = byId("position", HTMLInputElement);
const items = [...list.querySelectorAll("li")];
const shapes = [...document.querySelectorAll("[data-part]")];
/** @type {Record<string, string>[]} */
const changes = items.map((item) => JSON.parse(item.dataset.changes ?? "{}"));
const last = items.length - 1;

let current = 0;
/** @type {number | undefined} */
let timer;

/** @param {number} step */
function show(step) {
  items[current].removeAttribute("aria-current");
  current = Math.max(0, Math.min(last, step));
  /** @type {Record<string, string>} */
  const looks = {};
  changes.slice(0, current + 1).forEach((change) => Object.assign(looks, change));
  for (const shape of shapes) {
    shape.setAttribute("data-look", looks[shape.getAttribute("data-part") ?? ""] ?? "");
  }

  const item = items[current];
  item.setAttribute("aria-current", "step");
  // Only the list scrolls: on a narrow screen the picture must stay in view.
  list.scrollTop = item.offsetTop - list.offsetTop - list.clientHeight / 2;
  byId("caption", HTMLElement).replaceChildren(...item.cloneNode(true).childNodes);
  byId("counter", HTMLElement).textContent = `${current} of ${last}`;
  position.value = String(current);
  back.disabled = current === 0;
  next.disabled = current === last;
  if (current === last) pause();
}

function pause() {
  window.clearInterval(timer);
  timer = undefined;
  play.textContent = "Play";
}

/** @param {number} step */
function jump(step) {
  pause();
  show(step);
}

/** Follows an address that ends in the number of a step, such as `trace.html#12`. */
function followAddress() {
  jump(Number.parseInt(location.hash.slice(1), 10) || 0);
}

play.addEventListener("click", () => {
  if (timer !== undefined) return pause();
  if (current === last) show(0);
  timer = window.setInterval(() => show(current + 1), PLAY_INTERVAL_MS);
  play.textContent = "Pause";
});
back.addEventListener("click", () => jump(current - 1));
next.addEventListener("click", () => jump(current + 1));
position.addEventListener("input", () => jump(position.valueAsNumber));
items.forEach((item, step) => item.addEventListener("click", () => jump(step)));
window.addEventListener("hashchange", followAddress);
document.addEventListener("keydown", (event) => {
  /** @type {Record<string, number | undefined>} */
  const targets = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: last };
  const target = targets[event.key];
  if (target === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  jump(target);
});

position.max = String(last);
followAddress();
