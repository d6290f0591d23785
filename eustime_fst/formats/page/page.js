// Adds the legend and the cards. A user's text only ever enters the page as text nodes.
"use strict";

const OTHER_READINGS = 5;

const main = document.querySelector("main");
const card = document.getElementById("card");
const axis = document.getElementById("axis");
const timeline = document.getElementById("timeline");

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function append(map, key, value) {
  if (!map.has(key)) map.set(key, []);
  map.get(key).push(value);
}

/** Make `node` the only one in `container` that is announced as current. */
function setCurrent(container, node) {
  container.querySelector("[aria-current]")?.removeAttribute("aria-current");
  node.setAttribute("aria-current", "true");
}

// The data of each text, with its marks and links by item.

const texts = new Map();
for (const node of main.querySelectorAll(".text")) {
  const text = JSON.parse(node.lastElementChild.textContent);
  text.source = node.parentElement.querySelector(".source")?.textContent ?? "";
  text.marks = new Map();
  text.linksOf = new Map();
  for (const mark of node.querySelectorAll("mark")) append(text.marks, mark.dataset.id, mark);
  for (const link of text.links) for (const id of [link[0], link[2]]) append(text.linksOf, id, link);
  texts.set(node, text);
}

// The legend.

for (const box of document.querySelectorAll("#legend input")) {
  let count = 0;
  for (const text of texts.values()) {
    for (const [mark] of text.marks.values()) count += mark.className === box.value;
  }
  box.parentElement.hidden = !count;
  box.parentElement.querySelector("small").textContent = count.toLocaleString("en");
  box.addEventListener("change", () => main.classList.toggle(`no-${box.value}`, !box.checked));
}
document.getElementById("hint").hidden = false;

// The card: all that is known of the word under the pointer or the focus.

const KINDS = { timex: "time", entity: "entity", event: "event", signal: "signal", mwu: "multiword unit" };
const REFERENCES = { anchorTimeID: "counted from", beginPoint: "begins", endPoint: "ends", who: "who" };
let described = null;
let linked = [];

function nameOf(text, id) {
  if (id === "t0") return text.dct ? `document date (${text.dct})` : "document date";
  const { text: words, value, name } = text.items[id] ?? {};
  if (name) return name;
  return words && value ? `${words} (${value})` : (words ?? value ?? id);
}

function section(kind, title, note, facts) {
  const rows = facts
    .filter(([, value]) => value)
    .flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, String(value))]);
  const heading = element("h2", {}, title, " ", element("small", {}, note));
  return element("section", { className: kind }, heading, element("dl", {}, ...rows));
}

function itemSection(text, mark) {
  const id = mark.dataset.id;
  const kind = mark.classList[0];
  const { text: words, value, lemma, type, class: eventClass, earliest, latest, ...rest } = text.items[id];
  const links = text.linksOf.get(id) ?? [];
  const facts = Object.entries(rest).map(([name, fact]) =>
    name in REFERENCES ? [REFERENCES[name], nameOf(text, fact)] : [name, fact],
  );
  facts.unshift(["from", earliest?.replace("T", " ")], ["to", latest?.replace("T", " ")]);
  linked.push(...(text.marks.get(rest.who) ?? []));
  for (const [source, relation, target, linkKind] of links) {
    const said = source === id ? `${relation} ${nameOf(text, target)}` : `${nameOf(text, source)} ${relation} this`;
    facts.push([linkKind, said]);
    linked.push(...(text.marks.get(source === id ? target : source) ?? []));
  }
  if (text.marks.get(id).length > 1) linked.push(...text.marks.get(id));
  const note = [KINDS[kind], type ?? eventClass].filter(Boolean).join(" · ");
  return section(kind, value ?? lemma ?? words ?? mark.textContent, note, facts);
}

function wordSection(text, word) {
  const [lemma, upos, features, layer, analysis, ...others] = text.words[word.dataset.w];
  const shown = others.slice(0, OTHER_READINGS);
  if (others.length > shown.length) shown.push(`and ${others.length - shown.length} more`);
  return section("", lemma, layer === "standard" ? upos : `${upos} · ${layer}`, [
    ["reading", analysis],
    ["features", features.replaceAll("|", " ")],
    ["other readings", shown.join("\n")],
  ]);
}

function hideCard() {
  described?.removeAttribute("aria-describedby");
  for (const mark of linked) mark.classList.remove("linked");
  [described, linked, card.hidden] = [null, [], true];
}

function showCard(target) {
  if (target === described) return;
  hideCard();
  const text = texts.get(target.closest(".text"));
  const marks = [...target.querySelectorAll("mark")];
  for (let mark = target.closest("mark"); mark; mark = mark.parentElement.closest("mark")) marks.unshift(mark);
  const items = new Map(marks.map((mark) => [mark.dataset.id, mark]));
  const words = target.dataset.w ? [target] : [...target.querySelectorAll("[data-w]")];
  card.replaceChildren(
    ...[...items.values()].map((mark) => itemSection(text, mark)),
    ...words.map((word) => wordSection(text, word)),
  );
  for (const mark of linked) mark.classList.add("linked");
  described = target;
  target.setAttribute("aria-describedby", card.id);
  card.hidden = false;
  placeCard();
}

/** Below the word if it fits there, else on the side with more room. */
function placeCard() {
  const word = described.getBoundingClientRect();
  const view = main.getBoundingClientRect();
  if (word.bottom < view.top || word.top > view.bottom) return hideCard();
  const [above, below] = [word.top - 12, innerHeight - word.bottom - 12];
  Object.assign(card.style, { maxHeight: "none", left: 0 });
  const isBelow = card.offsetHeight <= below || below >= above;
  card.style.maxHeight = `${isBelow ? below : above}px`;
  card.style.top = `${isBelow ? word.bottom + 6 : word.top - 6 - card.offsetHeight}px`;
  card.style.left = `${Math.max(8, Math.min(word.left, innerWidth - card.offsetWidth - 8))}px`;
}

// A short wait lets the pointer cross other words on its way to the card.
let waiting;
document.addEventListener("mousemove", ({ target }) => {
  clearTimeout(waiting);
  if (card.contains(target)) return;
  const word = target.closest?.(".text :is([data-w], mark)");
  waiting = setTimeout(() => (word ? showCard(word) : hideCard()), 80);
});
main.addEventListener("focusin", ({ target }) => target.closest(".text") && showCard(target));
main.addEventListener("focusout", () => card.matches(":hover") || hideCard());
main.addEventListener("scroll", () => described && placeCard(), { passive: true });
document.addEventListener("keydown", ({ key }) => key === "Escape" && hideCard());

const STEPS = { ArrowLeft: -1, ArrowRight: 1 };

main.addEventListener("keydown", (event) => {
  const step = STEPS[event.key];
  if (!step || event.altKey || event.shiftKey || event.ctrlKey || event.metaKey) return;
  const walker = document.createTreeWalker(main, NodeFilter.SHOW_ELEMENT, (node) =>
    node.dataset.w ? NodeFilter.FILTER_ACCEPT : NodeFilter.FILTER_SKIP,
  );
  const inner = event.target.matches("mark") ? [...event.target.querySelectorAll("[data-w]")] : [];
  walker.currentNode = inner.at(step > 0 ? -1 : 0) ?? event.target;
  const word = step > 0 ? walker.nextNode() : walker.previousNode();
  if (!word) return;
  event.preventDefault();
  word.tabIndex = -1;
  word.focus();
});
