"use strict";
// Every cell is set as text, so nothing in a user's file can become markup.
const data = JSON.parse(document.getElementById("data").textContent);
const $ = id => document.getElementById(id);
const rowsOf = table =>
  table.individual.map((_, at) => Object.fromEntries(Object.keys(table).map(key => [key, table[key][at]])));
const animals = rowsOf(data.animals), recheck = rowsOf(data.recheck);
const byId = new Map(animals.map(it => [it.individual, it]));
const firstSeason = data.seasons.season.reduce((a, b) => Math.min(a, b), Infinity);
const lastSeason = data.seasons.season.reduce((a, b) => Math.max(a, b), 0);
const inOrder = new Intl.Collator("en", { numeric: true }).compare;
const PAGE = 200;

const HEADERS = {
  individual: "ID", sex: "Sex", birth: "Born", mother: "Mother", first_seen: "First seen",
  last_seen: "Last seen", death: "Died", seasons: "Seasons", days: "Days", areas: "Areas",
  calves: "Calves", last_calf: "Last calf", alive: "Alive", calves_next: "Calf next season",
  rank: "Rank", season: "Season", date: "Date", kind: "Kind", reason: "Reason", source: "Rows",
  with_calf: "With a calf", places: "Places",
};
const usual = Object.keys(data.animals).filter(key => key !== "source" && animals.some(it => it[key]));
const LISTS = {
  "All": { rows: animals, keys: usual, by: ["individual", 1], about: "" },
  "Due to calve": {
    needs: "calves_next",
    rows: animals.filter(it => it.calves_next >= data.due), keys: usual, by: ["calves_next", -1],
    about: `Each has a chance of at least ${100 * data.due} % of a calf next season, by the model.`,
  },
  "Presumed dead or gone": {
    needs: "alive",
    rows: animals.filter(it => it.alive !== null && it.alive < data.dead && it.death === null),
    keys: usual, by: ["last_seen", -1],
    about: `None was found dead, but each has under a ${100 * data.dead} % chance of being alive and ` +
      "in this population. Some may have only passed through, or have left, or have another ID now.",
  },
  "To recheck": {
    rows: recheck, keys: Object.keys(data.recheck), by: ["rank", 1],
    about: "A row in data/corrections.csv, which corrects or confirms the record, takes it off this list.",
  },
};
let list = LISTS.All, shown = PAGE;

function make(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const link = id => byId.has(id) ? make("a", { href: "#" + encodeURIComponent(id) }, id) : id;

function chance(p) {
  if (p < 0.01) return "under 1 %";
  return p < 1 && p > 0.99 ? "over 99 %" : `${Math.round(100 * p)} %`;
}

function cell(key, { [key]: value, death }) {
  if (key === "alive" && value === 0 && death !== null) return "no";
  if (value === null || value === "" || value === false) return "";
  if (key === "individual" || key === "mother") return link(value);
  return key === "alive" || key === "calves_next" ? chance(value) : value === true ? "yes" : String(value);
}

function table(keys, rows, header = key => make("th", { scope: "col" }, HEADERS[key])) {
  const lines = rows.map(row => make("tr", {}, ...keys.map(key => make("td", {}, cell(key, row)))));
  return make("table", {}, make("thead", {}, make("tr", {}, ...keys.map(header))), make("tbody", {}, ...lines));
}

function sortable(key) {
  const [by, way] = list.by, button = make("button", { type: "button", id: "by-" + key }, HEADERS[key]);
  button.onclick = () => {
    list.by = [key, key === by ? -way : 1];
    showList();
    $("by-" + key).focus();
  };
  return make("th", { scope: "col", "aria-sort": key !== by ? "none" : way > 0 ? "ascending" : "descending" }, button);
}

function showList() {
  const words = $("search").value.trim().toLowerCase(), [by, way] = list.by;
  const isBlank = it => it[by] === null || it[by] === "";
  const isExact = it => it.individual.toLowerCase() === words;
  const rows = list.rows
    .filter(it => [it.individual, it.mother, it.areas, it.kind].some(text => text?.toLowerCase().includes(words)))
    .sort((a, b) => isExact(b) - isExact(a) || isBlank(a) - isBlank(b) ||
      way * (typeof a[by] === "string" ? inOrder(a[by], b[by]) : a[by] - b[by]));
  $("list").replaceChildren(table(list.keys, rows.slice(0, shown), sortable));
  $("count").textContent = `Showing ${Math.min(shown, rows.length)} of ${rows.length}. ${list.about}`;
  $("more").hidden = rows.length <= shown;
}

function timeline(id) {
  const rows = [], ids = data.seasons.individual;
  for (let at = ids.indexOf(id); at >= 0 && ids[at] === id; at++) {
    rows.push(Object.fromEntries(Object.keys(data.seasons).map(key => [key, data.seasons[key][at]])));
  }
  const years = make("div", { class: "years", "aria-hidden": "true" });
  for (let year = firstSeason; year <= lastSeason; year++) {
    const own = rows.find(it => it.season === year);
    years.append(make("span", { class: own ? own.with_calf ? "calf" : "seen" : "" }, String(year)));
  }
  const keys = ["season", "days", "with_calf", "places", "source"].filter(key => rows.some(it => it[key]));
  return [years, make("div", { class: "scroll" }, table(keys, rows))];
}

function showAnimal() {
  const animal = byId.get(decodeURIComponent(location.hash.slice(1)));
  $("animal").hidden = !animal;
  if (!animal) return;
  const id = animal.individual, facts = usual.filter(key => key !== "individual" && cell(key, animal) !== "");
  const family = {
    "Known calves": animals.filter(it => it.mother === id),
    "Of the same mother": animals.filter(it => animal.mother && it.mother === animal.mother && it !== animal),
  };
  $("animal").replaceChildren(
    make("h2", {}, id),
    make("p", {}, ...facts.flatMap(key => [make("b", {}, HEADERS[key] + ": "), cell(key, animal), ". "])),
    ...Object.entries(family).filter(([, kin]) => kin.length).map(([name, kin]) =>
      make("p", {}, make("b", {}, name + ":"), ...kin.flatMap(it => [" ", link(it.individual)]))),
    ...recheck.filter(it => it.individual === id).map(it =>
      make("p", {}, make("b", {}, "To recheck: "), `${it.reason} See ${it.source}.`)),
    make("h3", {}, "Seasons"), ...timeline(id),
    make("p", { class: "soft" }, animal.source && `In the catalogue: ${animal.source}. `, make("a", { href: "#" }, "Close")),
  );
  $("animal").focus();
}

for (const [name, own] of Object.entries(LISTS)) {
  // An empty list would be read as "none", where the model has said nothing.
  if (own.needs && animals.every(it => it[own.needs] === null)) continue;
  const button = make("button", { type: "button", "aria-pressed": own === list }, `${name} (${own.rows.length})`);
  button.onclick = () => {
    for (const other of document.querySelectorAll("nav button")) other.setAttribute("aria-pressed", other === button);
    [list, shown] = [own, PAGE];
    showList();
  };
  $("search").parentNode.append(button);
}
$("search").oninput = () => { shown = PAGE; showList(); };
$("search").onkeydown = event => {
  if (event.key === "Enter") document.querySelector("#list tbody a")?.click();
};
$("more").onclick = () => { shown += 5 * PAGE; showList(); };
window.onhashchange = showAnimal;
showList();
showAnimal();
