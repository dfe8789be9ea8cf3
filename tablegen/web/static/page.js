// Every page works without this script. With it, a page follows its form, and long work shows its progress.
//
// The server draws the whole page from an address, and this script keeps no inputs of its own. It knows only which state of
// the form the page was drawn for. While the form is in any other state, the answer is marked, and its links wait.

const PAUSE_IN_TYPING = 300; // Milliseconds. This is longer than the gap between two keys.
const PATIENCE = 500; // Milliseconds before work is shown, and between reports of its progress.
const STOPPED = "tablegen does not answer. It may have been stopped, so start it again.";

const main = document.querySelector("main");
const bar = document.getElementById("status");
bar.innerHTML = '<span></span> <progress hidden></progress> <button class="quiet" hidden>Cancel</button>';
const parsed = (text) => new DOMParser().parseFromString(text, "text/html");

function tell(text, { share = null, cancel = null } = {}) {
  const [words, progress, button] = bar.children;
  [bar.hidden, words.textContent] = [!text, text];
  [progress.hidden, progress.value] = [share === null, share ?? 0];
  [button.hidden, button.onclick] = [!cancel, cancel];
}

// Gives the response and its body, or nothing if the work was cancelled or failed. The server stops when we hang up.
async function work(address, controller = new AbortController()) {
  const name = crypto.randomUUID();
  let isDone = false;
  const reporting = setInterval(async () => {
    const status = await fetch(`/work/${name}`).then((reply) => reply.json(), () => null);
    if (status && !isDone) tell(`${status.doing}…`, { share: status.share, cancel: () => controller.abort() });
  }, PATIENCE);
  try {
    const response = await fetch(address, { headers: { Work: name }, signal: controller.signal });
    const body = await response.blob();
    tell("");
    return { response, body };
  } catch {
    tell(controller.signal.aborted ? "" : STOPPED);
  } finally {
    isDone = true;
    clearInterval(reporting);
  }
}

const form = () => main.querySelector("#inputs, #check");
const follows = () => form()?.method === "get";
const state = () => (form() ? `${new URLSearchParams([...new FormData(form())].map(([name, value]) => [name, value.name ?? value]))}` : "");

form()?.reset(); // A browser may have put back what was typed on an earlier visit.
let drawnFor = state();
let drawnAt = location.pathname + location.search;
let latest = null; // The request for the form's latest state.
let lastEdited = null;

function markIfStale() {
  const isStale = state() !== drawnFor;
  document.body.classList.toggle("is-stale", isStale);
  return isStale;
}

// Resolves to whether the page now answers the form.
async function catchUp(edited = null) {
  while (markIfStale() && follows()) {
    if (latest?.state !== state()) {
      latest?.controller.abort();
      const request = (latest = { state: state(), controller: new AbortController() });
      request.done = redraw(request, edited);
    }
    const request = latest;
    const isDrawn = await request.done;
    if (request === latest) latest = null;
    if (!isDrawn && request.state === state()) break;
  }
  return !markIfStale();
}

async function redraw(request, edited) {
  const reply = await work(`${form().getAttribute("action")}?${request.state}`, request.controller);
  const page = reply && parsed(await reply.body.text());
  if (!page || request.state !== state()) return false;
  const fresh = page.querySelector("main");
  if (!fresh?.dataset.address) return void tell(page.querySelector(".error")?.textContent ?? STOPPED);
  Idiomorph.morph(main, fresh, { callbacks: { beforeNodeMorphed, beforeAttributeUpdated } });
  [document.title, drawnFor, drawnAt] = [page.title, state(), main.dataset.address];
  // Back undoes a whole field, and not each key.
  const isSameStep = (edited && edited === lastEdited) || drawnAt === location.pathname + location.search;
  history[isSameStep ? "replaceState" : "pushState"](null, "", drawnAt);
  lastEdited = edited;
  dispatchEvent(new Event("drawn"));
  return true;
}

// A table of figures is quicker to replace than to compare.
function beforeNodeMorphed(old, fresh) {
  if (old.id === "drawn") old.replaceChildren(...fresh.childNodes);
  return old.id !== "drawn";
}

// What was typed stays as it was typed, and a fold that was opened stays open.
function beforeAttributeUpdated(name, element, change) {
  return !(name === "value" && element.type === "text") && !(name === "open" && change === "remove");
}

addEventListener("drawn", async () => {
  const place = document.getElementById("chart");
  const response = place && (await fetch(place.dataset.source).catch(() => null));
  if (response?.ok) place.replaceChildren(...parsed(await response.text()).body.childNodes);
});
dispatchEvent(new Event("drawn"));

// On a phone the form fills the screen, and the answer or the first error may be out of sight.
function showOutcome() {
  (main.querySelector(".error:not(:empty)") ?? main.querySelector("#result .answer"))?.scrollIntoView({ block: "nearest" });
}

let pause;
let hasTyped = false;
main.addEventListener("input", ({ target }) => {
  hasTyped = true;
  markIfStale();
  clearTimeout(pause);
  pause = setTimeout(catchUp, target.type === "text" ? PAUSE_IN_TYPING : 0, target.type === "text" ? target : null);
});
main.addEventListener("change", () => markIfStale());
main.addEventListener("submit", (event) => {
  if (event.target !== form() || !follows()) return;
  event.preventDefault();
  catchUp().then(showOutcome);
});

addEventListener("popstate", () => {
  if (location.pathname + location.search === drawnAt) return;
  latest?.controller.abort();
  [drawnFor, main.inert] = [null, true];
  clearTimeout(pause);
  markIfStale();
  location.reload();
});
addEventListener("pageshow", (event) => {
  if (event.persisted) location.reload();
  else if (!hasTyped) form()?.reset();
});

async function save(address) {
  const reply = await work(address);
  if (!reply) return;
  if (!reply.response.ok) return tell(parsed(await reply.body.text()).querySelector(".error").textContent);
  const [, plain, full] = reply.response.headers.get("Content-Disposition").match(/filename="?([^";]+)"?(?:.*''(.+))?/);
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(reply.body) });
  link.download = full ? decodeURIComponent(full) : plain;
  link.click();
}

addEventListener("click", async (event) => {
  const id = event.target.closest("a[data-waits]")?.id;
  for (const menu of document.querySelectorAll(".menu[open]")) menu.open = menu.contains(event.target) && !id;
  if (!id) return;
  event.preventDefault();
  const link = (await catchUp()) && document.getElementById(id);
  if (!link) return follows() ? showOutcome() : tell("The form has changed. Check again first.");
  if (link.hasAttribute("download")) save(link.href);
  else location.assign(link.href);
});

// A file that is dropped anywhere on the page goes to the form that takes one.
const taker = () => document.getElementById("file");
addEventListener("dragover", (event) => taker() && event.dataTransfer.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  if (!taker() || !event.dataTransfer.files.length || event.target.type === "file") return;
  event.preventDefault();
  taker().files = event.dataTransfer.files;
  taker().form.requestSubmit();
});
