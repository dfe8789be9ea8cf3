// Every page works without this script. It redraws a table in place, takes a dropped file, and shows that work is under way.

const notice = document.getElementById("status");
const STOPPED = "tablegen does not answer. Start it again with: tablegen serve";
const parsed = async (response) => new DOMParser().parseFromString(await response.text(), "text/html");

const inputs = document.getElementById("inputs");
const PAUSE_IN_TYPING = 250; // Milliseconds. This is longer than the gap between two keys.
let latest = "";
let isTyping = false;

async function drawChart() {
  const place = document.getElementById("chart");
  const response = place && (await fetch(place.dataset.source).catch(() => null));
  if (response?.ok) place.replaceChildren(...(await parsed(response)).body.childNodes);
}

// The address holds only what differs from the usual. A member's form also sends its blanks, to say that they are meant.
function addressOfForm() {
  function isSent(field) {
    const way = field.closest(".way")?.dataset.way;
    if (field.type === "radio" || (way && field.closest(".either").querySelector(":checked").value !== way)) return false;
    if (field.type === "checkbox") return field.checked;
    if (field.value.trim()) return field.value !== field.dataset.usual;
    return "sendsBlanks" in inputs.dataset && !field.dataset.usual && way !== "other" && !field.closest(".fold");
  }
  const fields = [...inputs.querySelectorAll("input, select")].filter(isSent);
  const query = new URLSearchParams(fields.map((field) => [field.name, field.value])).toString();
  return location.pathname + (query && `?${query}`);
}

async function redraw(event) {
  event.preventDefault();
  const address = addressOfForm();
  if (address === latest) return void (isTyping &&= event.type === "input");
  latest = address;
  notice.textContent = "Working…";
  try {
    const response = await fetch(address);
    const page = await parsed(response);
    if (address !== latest) return;
    const result = document.getElementById("result");
    if (!page.getElementById("result")) return void (notice.textContent = page.querySelector(".error").textContent);
    // After bad input the last good result stays, and is marked as out of date.
    for (const part of [...document.querySelectorAll("[data-follows]"), ...(response.ok ? [result] : [])]) {
      part.replaceChildren(...page.getElementById(part.id).childNodes);
    }
    result.classList.toggle("stale", !response.ok);
    for (const field of inputs.querySelectorAll("input[id]")) field.ariaInvalid = page.getElementById(field.id)?.ariaInvalid;
    for (const fold of inputs.querySelectorAll(".fold:has(.error:not(:empty))")) fold.open = true;
    for (const link of inputs.querySelectorAll(".units a")) link.href = page.getElementById(link.id).getAttribute("href");
    history[isTyping ? "replaceState" : "pushState"](null, "", address); // Back undoes a whole field, and not each key.
    isTyping = event.type === "input";
    notice.textContent = "";
    if (!response.ok) return;
    makeOneTabStop();
    drawChart();
  } catch {
    [latest, notice.textContent] = ["", STOPPED];
  }
}

// On a phone the form fills the screen, and the answer or the first error may be out of sight.
function showOutcome() {
  const outcome = document.querySelector(".error:not(:empty)") ?? document.querySelector("#result .answer");
  outcome?.scrollIntoView({ block: "nearest" });
}

if (inputs) {
  let redrawn = Promise.resolve();
  const startRedraw = (event) => (redrawn = Promise.all([redrawn, redraw(event)]));
  let pause;
  inputs.addEventListener("input", (event) => {
    clearTimeout(pause);
    if ("followsTyping" in inputs.dataset) pause = setTimeout(startRedraw, PAUSE_IN_TYPING, event);
  });
  inputs.addEventListener("change", startRedraw);
  inputs.addEventListener("submit", (event) => startRedraw(event).then(showOutcome));
  // A link to other units carries the inputs, so it must first catch up with the last one typed.
  for (const link of inputs.querySelectorAll(".units a")) {
    link.addEventListener("click", (event) => {
      event.preventDefault();
      redrawn.then(() => location.assign(link.href));
    });
  }
  addEventListener("popstate", () => location.reload());
  drawChart();
}

// A table is one tab stop, and the arrow keys move among its figures.
const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
addEventListener("keydown", (event) => {
  const link = event.target.closest?.(".figures a");
  if (!link || !(event.key in STEPS) || event.altKey || event.metaKey) return;
  event.preventDefault();
  const rows = [...link.closest("section").querySelectorAll(".figures tbody tr")];
  const row = link.closest("tr");
  const column = [...row.querySelectorAll("a")].indexOf(link);
  const [down, across] = STEPS[event.key];
  const next = rows[rows.indexOf(row) + down]?.querySelectorAll("a")[column + across];
  if (!next) return;
  [link.tabIndex, next.tabIndex] = [-1, 0];
  next.focus();
});

// Without this script every figure stays a tab stop, since nothing else could reach it.
function makeOneTabStop() {
  const figures = document.querySelectorAll("#result .figures a");
  figures.forEach((link, index) => (link.tabIndex = index ? -1 : 0));
  if (figures.length) for (const scroller of document.querySelectorAll("#result .scroller")) scroller.tabIndex = -1;
}
makeOneTabStop();

const check = document.getElementById("check");
if (check) {
  check.addEventListener("submit", () => (notice.textContent = "Checking…"));
  check.against.addEventListener("change", () => {
    for (const menu of check.querySelectorAll("[name^=column-], [name^=line-]")) menu.value = "";
  });
  addEventListener("pageshow", () => (notice.textContent = ""));
  addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length || event.target === check.spec) return;
    event.preventDefault();
    check.file.files = event.dataTransfer.files;
    check.requestSubmit();
  });
}

const schedule = document.getElementById("schedule");
schedule?.addEventListener("change", (event) => event.target.matches("select") && schedule.requestSubmit());

addEventListener("click", async (event) => {
  const link = event.target.closest("a[download]");
  for (const menu of document.querySelectorAll(".menu[open]")) menu.open = menu.contains(event.target) && !link;
  if (!link) return;
  event.preventDefault();
  notice.textContent = "Making the file…";
  try {
    const response = await fetch(link.href);
    if (!response.ok) return void (notice.textContent = (await parsed(response)).querySelector(".error").textContent);
    const saved = document.createElement("a");
    saved.download = response.headers.get("Content-Disposition").split("filename=")[1].replaceAll('"', "");
    saved.href = URL.createObjectURL(await response.blob());
    saved.click();
    notice.textContent = "";
  } catch {
    notice.textContent = STOPPED;
  }
});
