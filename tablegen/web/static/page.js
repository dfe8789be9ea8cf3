// Every page works without this script. It redraws a table in place, takes a dropped file, and shows that work is under way.

const notice = document.getElementById("status");
const STOPPED = "tablegen does not answer. Start it again with: tablegen serve";
const parsed = async (response) => new DOMParser().parseFromString(await response.text(), "text/html");

const inputs = document.getElementById("inputs");
let latest = "";

async function redraw(event) {
  event.preventDefault();
  const fields = [...inputs.querySelectorAll("input")];
  const changed = fields.filter((field) => field.value.trim() && field.value !== field.placeholder);
  const query = new URLSearchParams(changed.map((field) => [field.name, field.value])).toString();
  const address = location.pathname + (query && `?${query}`);
  if (address === latest) return;
  latest = address;
  notice.textContent = "Working…";
  try {
    const page = await parsed(await fetch(address));
    if (address !== latest) return;
    for (const part of document.querySelectorAll("[data-follows]")) {
      part.replaceChildren(...page.getElementById(part.id).childNodes);
    }
    for (const field of fields) field.ariaInvalid = page.getElementById(field.id).ariaInvalid;
    history.pushState(null, "", address);
    notice.textContent = "";
  } catch {
    [latest, notice.textContent] = ["", STOPPED];
  }
}

if (inputs) {
  inputs.addEventListener("change", redraw);
  inputs.addEventListener("submit", redraw);
  addEventListener("popstate", () => location.reload());
}

const check = document.getElementById("check");
if (check) {
  check.addEventListener("submit", () => (notice.textContent = "Checking…"));
  check.against.addEventListener("change", () => {
    for (const column of check.querySelectorAll("[name^=column-]")) column.value = "";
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

addEventListener("click", async (event) => {
  const link = event.target.closest("a[download]");
  if (!link) return;
  event.preventDefault();
  notice.textContent = "Making the file…";
  try {
    const response = await fetch(link.href);
    if (!response.ok) return void (notice.textContent = (await parsed(response)).querySelector(".error").textContent);
    const saved = document.createElement("a");
    saved.download = response.headers.get("Content-Disposition").split("filename=")[1];
    saved.href = URL.createObjectURL(await response.blob());
    saved.click();
    notice.textContent = "";
  } catch {
    notice.textContent = STOPPED;
  }
});
