// Adds the cards, the timeline and its axis. A user's text only ever enters the page as text nodes.
"use strict";

const ROWS_AT_ONCE = 12; // sentences under a moment before "Show more"
const CONTEXT = 60; // characters on each side of an event in the timeline
const OTHER_READINGS = 5;
const LABEL_WIDTH = 7; // pixels a character on the axis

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

const KINDS = { timex: "time", event: "event", signal: "signal", mwu: "multiword unit" };
const REFERENCES = { anchorTimeID: "counted from", beginPoint: "begins", endPoint: "ends" };
let described = null;
let linked = [];

function nameOf(text, id) {
  if (id === "t0") return text.dct ? `document date (${text.dct})` : "document date";
  const { text: words, value } = text.items[id] ?? {};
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
  if (earliest) facts.unshift(["from", earliest.replace("T", " ")], ["to", latest.replace("T", " ")]);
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

// The timeline: moments in order, and under each its sentences.

function readMoments() {
  const moments = new Map();
  for (const text of texts.values()) {
    for (const [key, label, period, earliest, id, caveat] of text.rows) {
      if (!moments.has(key)) moments.set(key, { key, label, period, earliest, count: 0, sentences: new Map() });
      const [mark] = text.marks.get(id);
      const moment = moments.get(key);
      moment.count += 1;
      append(moment.sentences, mark.closest(".sentence") ?? mark, { mark, caveat, source: text.source });
    }
  }
  return [...moments.values()].sort((a, b) => (a.key < b.key ? -1 : 1));
}

/** A sentence with its events in bold, and long stretches between them cut. */
function excerpt(sentence, rows) {
  const range = document.createRange();
  const parts = [];
  range.setStart(sentence, 0);
  for (const { mark } of [...rows, {}]) {
    if (mark) range.setEndBefore(mark);
    else range.setEnd(sentence, sentence.childNodes.length);
    const gap = range.toString();
    const head = parts.length ? gap.slice(0, CONTEXT).replace(/\s\S*$/, "") : "";
    const tail = mark ? gap.slice(-CONTEXT).replace(/^\S*\s/, "") : "";
    parts.push(gap.length > head.length + tail.length + CONTEXT / 2 ? `${head} … ${tail}` : gap);
    if (!mark) break;
    parts.push(element("b", { className: mark.classList[0] }, mark.textContent));
    range.setStartAfter(mark);
  }
  return element("span", { lang: "eu" }, ...parts);
}

function goTo(sentence) {
  main.querySelector(".current")?.classList.remove("current");
  sentence.classList.add("current");
  sentence.scrollIntoView({ block: "center" });
}

function sentenceButton([sentence, rows]) {
  const notes = rows.filter((row) => row.caveat).map((row) => `${row.mark.textContent}: ${row.caveat}`);
  if (texts.size > 1) notes.unshift(rows[0].source);
  const button = element("button", { type: "button" }, excerpt(sentence, rows));
  button.append(element("small", {}, notes.join(" · ")));
  button.addEventListener("click", (event) => {
    setCurrent(timeline, button);
    goTo(sentence);
    if (event.detail === 0) rows[0].mark.closest("[tabindex]")?.focus({ preventScroll: true }); // by keyboard
  });
  return button;
}

function addSentences(item, entries, count) {
  const buttons = entries.slice(0, count).map(sentenceButton);
  item.append(...buttons);
  if (entries.length > count) {
    const label = `Show more (${(entries.length - count).toLocaleString("en")})`;
    const more = element("button", { type: "button", className: "more" }, label);
    more.addEventListener("click", () => {
      more.remove();
      addSentences(item, entries.slice(count), 10 * ROWS_AT_ONCE).focus();
    });
    item.append(more);
  }
  return buttons[0];
}

function drawTimeline(moments) {
  const notes = { past: "some time before the document", future: "some time after the document" };
  for (const moment of moments) {
    const heading = element("h2", {}, moment.label, " ", element("small", {}, notes[moment.period] ?? ""));
    moment.item = element("li", { className: moment.period === "dated" ? "" : "vague" }, heading);
    addSentences(moment.item, [...moment.sentences], ROWS_AT_ONCE);
    timeline.firstElementChild.append(moment.item);
  }
}

// The axis. Gaps grow with the logarithm of the time between moments, so that hours and centuries both show.

/** Moments that would touch at this width share a bar. */
function makeBars(moments, width) {
  let x = 0;
  const places = moments.map((moment, at) => {
    const before = moments[at - 1];
    if (before && before.period !== moment.period) x += 3 + moments.length / 4;
    else if (before) x += 1 + (Math.log1p((Date.parse(moment.earliest) - Date.parse(before.earliest)) / 864e5) || 0) / 2;
    return x;
  });
  const bars = [];
  moments.forEach((moment, at) => {
    const place = x ? places[at] / x : 0.5;
    const last = bars.at(-1);
    if (last && last.first.period === moment.period && (place - last.place) * width < 12) {
      Object.assign(last, { last: moment, count: last.count + moment.count });
    } else bars.push({ place, first: moment, last: moment, count: moment.count });
  });
  return bars;
}

function barButton({ place, first, last, count }, highest) {
  const title = `${first === last ? first.label : `${first.label} to ${last.label}`}: ${count}`;
  const button = element("button", { type: "button", title, ariaLabel: title, tabIndex: -1 });
  button.className = first.item.className;
  button.style.setProperty("--x", place);
  button.style.setProperty("--height", Math.sqrt(count / highest));
  button.addEventListener("click", () => {
    setCurrent(axis, button);
    setCurrent(timeline, first.item.querySelector("button"));
    first.item.scrollIntoView({ block: "start" });
    goTo(first.sentences.keys().next().value);
  });
  return button;
}

function drawAxis(moments) {
  const track = element("div", {});
  axis.replaceChildren(track);
  const width = track.clientWidth;
  const bars = makeBars(moments, width);
  const highest = Math.max(...bars.map((bar) => bar.count));
  track.style.setProperty("--width", bars.length * 40 < width ? "18px" : "12px");
  track.append(...bars.map((bar) => barButton(bar, highest)));
  track.firstElementChild.tabIndex = 0;
  // The tallest bars are labelled first, and the others where there is room.
  const taken = [];
  for (const { place, first } of [...bars].sort((a, b) => b.count - a.count)) {
    const [middle, half] = [place * width, (first.label.length * LABEL_WIDTH) / 2 + 6];
    if (taken.some(([other, reach]) => Math.abs(other - middle) < reach + half)) continue;
    taken.push([middle, half]);
    const label = element("span", { ariaHidden: "true" }, first.label);
    label.style.setProperty("--x", place);
    track.append(label);
  }
}

axis.addEventListener("keydown", ({ key, target }) => {
  const bars = [...axis.querySelectorAll("button")];
  const next = bars[bars.indexOf(target) + STEPS[key]];
  if (!next) return;
  [target.tabIndex, next.tabIndex] = [-1, 0];
  next.focus();
  next.click();
});

const moments = readMoments();
if (moments.length) {
  const skip = document.getElementById("skip");
  skip.addEventListener("click", () => timeline.focus());
  drawTimeline(moments);
  axis.hidden = timeline.hidden = skip.hidden = false;
  drawAxis(moments);
  addEventListener("resize", () => drawAxis(moments));
}
