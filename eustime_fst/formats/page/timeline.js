// The timeline: moments in order, and under each its sentences. The form above it chooses the events.

const ROWS_AT_ONCE = 12; // sentences under a moment before "Show more"
const CONTEXT = 60; // characters on each side of an event
const TYPES = { PER: "person", ORG: "organisation", LOC: "place", MISC: "other" };

const form = document.getElementById("choice");

function readRows() {
  const rows = [];
  for (const text of texts.values()) {
    const named = new Map();
    for (const [id, [mark]] of text.marks) {
      if (mark.className === "entity") append(named, mark.closest(".sentence"), text.items[id]);
    }
    for (const [key, label, period, earliest, latest, id, caveat, basis, who, report] of text.rows) {
      const [mark] = text.marks.get(id);
      const sentence = mark.closest(".sentence") ?? mark;
      rows.push({
        ...{ key, label, period, earliest, latest, caveat, basis, report, mark, sentence, number: rows.length },
        source: text.source,
        subject: text.items[who],
        entities: named.get(sentence) ?? [],
        isInferred: period === "dated" && basis !== "text",
      });
    }
  }
  return rows;
}

/** The rows that the form asks for. Of merged reports, the first stands for all. */
function chosenRows(rows) {
  const { who, mentions, since, until, merge } = form.elements;
  const wanted = nameWords(who.value);
  const isWanted = (entity) => {
    const words = nameWords(entity.name);
    if (nameWords(entity.lemma).join() === wanted.join()) return true;
    return isPart(wanted, words) && (entity.type !== "LOC" || wanted.length === words.length);
  };
  const isTheirs = (row) => (row.subject && isWanted(row.subject)) || (mentions.checked && row.entities.some(isWanted));
  const [first, last] = [since, until].map(({ value, validity }) => (validity.valid ? value : ""));
  return rows.filter((row) => {
    if (merge.checked && row.reports[0] !== row) return false;
    if (wanted.length && !(merge.checked ? row.reports : [row]).some(isTheirs)) return false;
    if (!first && !last) return true;
    // A year before our era has no bounds, and sorts first.
    const [start, end] = [row.earliest ?? "", row.latest ?? ""];
    return row.period === "dated" && end >= first && (!last || start.slice(0, last.length) <= last);
  });
}

function momentsOf(rows) {
  const moments = new Map();
  for (const row of rows) {
    const { key, label, period, earliest } = row;
    if (!moments.has(key)) moments.set(key, { key, label, period, earliest, count: 0, sentences: new Map() });
    const moment = moments.get(key);
    moment.count += 1;
    moment.isStated ||= !row.isInferred;
    append(moment.sentences, row.sentence, row);
  }
  return [...moments.values()].sort((a, b) => (a.key < b.key ? -1 : 1));
}

/** A sentence with its events in bold, and long stretches between them cut. */
function excerpt(sentence, rows) {
  const range = document.createRange();
  const parts = [];
  range.setStart(sentence, 0);
  for (const { mark, isInferred } of [...rows, {}]) {
    if (mark) range.setEndBefore(mark);
    else range.setEnd(sentence, sentence.childNodes.length);
    const gap = range.toString();
    const head = parts.length ? gap.slice(0, CONTEXT).replace(/\s\S*$/, "") : "";
    const tail = mark ? gap.slice(-CONTEXT).replace(/^\S*\s/, "") : "";
    parts.push(gap.length > head.length + tail.length + CONTEXT / 2 ? `${head} … ${tail}` : gap);
    if (!mark) break;
    parts.push(element("b", { className: mark.classList[0] + (isInferred ? " inferred" : "") }, mark.textContent));
    range.setStartAfter(mark);
  }
  return element("span", { lang: "eu" }, ...parts);
}

function goTo(sentence) {
  main.querySelector(".current")?.classList.remove("current");
  sentence.classList.add("current");
  sentence.scrollIntoView({ block: "center" });
}

function sentenceButton([sentence, rows], ...more) {
  const notes = rows.filter((row) => row.caveat).map((row) => `${row.mark.textContent}: ${row.caveat}`);
  if (texts.size > 1) notes.unshift(rows[0].source);
  const subjects = new Set(rows.filter((row) => row.subject).map((row) => row.subject.name));
  const button = element("button", { type: "button" }, excerpt(sentence, rows));
  button.append(element("small", {}, [...subjects, ...notes, ...more].join(" · ")));
  button.addEventListener("click", (event) => {
    setCurrent(timeline, button);
    goTo(sentence);
    if (event.detail === 0) rows[0].mark.closest("[tabindex]")?.focus({ preventScroll: true }); // by keyboard
  });
  return button;
}

/** The other sentences that report a row's event. They are drawn when they are first opened. */
function sourcesOf(row) {
  const others = new Map();
  for (const other of row.reports.toSorted((a, b) => a.number - b.number)) {
    if (other.sentence !== row.sentence) append(others, other.sentence, other);
  }
  if (!others.size) return [];
  const label = `${row.mark.textContent}: ${(others.size + 1).toLocaleString("en")} reports`;
  const details = element("details", {}, element("summary", {}, label));
  const draw = (entry) => [sentenceButton(entry, entry[1][0].label)];
  details.addEventListener("toggle", () => addSentences(details, [...others], ROWS_AT_ONCE, draw), { once: true });
  return [details];
}

function addSentences(item, entries, count, draw) {
  const nodes = entries.slice(0, count).flatMap(draw);
  item.append(...nodes);
  if (entries.length > count) {
    const label = `Show more (${(entries.length - count).toLocaleString("en")})`;
    const more = element("button", { type: "button", className: "more" }, label);
    more.addEventListener("click", () => {
      more.remove();
      addSentences(item, entries.slice(count), 10 * ROWS_AT_ONCE, draw).focus();
    });
    item.append(more);
  }
  return nodes[0];
}

function drawTimeline(moments) {
  const notes = { past: "some time before the document", future: "some time after the document" };
  const draw = ([sentence, rows]) => {
    if (!form.elements.merge.checked) return [sentenceButton([sentence, rows])];
    // Both halves of a light verb are marked, though they are one event.
    const marked = rows.flatMap((row) => row.reports.filter((other) => other.sentence === sentence));
    return [sentenceButton([sentence, marked.sort((a, b) => a.number - b.number)]), ...rows.flatMap(sourcesOf)];
  };
  const items = document.createDocumentFragment();
  for (const moment of moments) {
    const heading = element("h2", {}, moment.label, " ", element("small", {}, notes[moment.period] ?? ""));
    const className = moment.period !== "dated" ? "vague" : moment.isStated ? "" : "inferred";
    moment.item = element("li", { className }, heading);
    addSentences(moment.item, [...moment.sentences], ROWS_AT_ONCE, draw);
    items.append(moment.item);
  }
  timeline.firstElementChild.replaceChildren(items);
  timeline.scrollTop = 0;
}

/** Offers the names, those with the most events first. */
function offerNames(rows) {
  const names = new Map();
  for (const row of rows) {
    for (const { name, type } of [row.subject ?? [], row.entities].flat()) {
      if (!names.has(name)) names.set(name, { name, type, count: 0 });
    }
    if (row.subject) names.get(row.subject.name).count += 1;
  }
  const offered = [...names.values()].sort((a, b) => b.count - a.count || (a.name < b.name ? -1 : 1));
  const list = document.getElementById("names");
  for (const { name, type } of offered) list.append(element("option", { value: name, label: TYPES[type] }));
  for (const node of form.querySelectorAll(".needs-names")) node.hidden = !offered.length;
  form.elements.mentions.checked = !rows.some((row) => row.subject);
}

function startTimeline(rows) {
  let moments;
  let typing;
  const draw = () => {
    const chosen = chosenRows(rows);
    moments = momentsOf(chosen);
    form.elements.count.value = `${chosen.length.toLocaleString("en")} shown`;
    drawTimeline(moments);
    drawAxis(moments);
  };
  const pick = ({ target }) => {
    const mark = target.closest("mark.entity");
    if (!mark || !getSelection().isCollapsed) return;
    form.elements.who.value = texts.get(mark.closest(".text")).items[mark.dataset.id].name;
    draw();
  };
  const skip = document.getElementById("skip");
  skip.addEventListener("click", () => timeline.focus());
  mergeReports(rows);
  offerNames(rows);
  form.elements.merge.parentElement.hidden = rows.every((row) => row.reports.length === 1);
  document.getElementById("key").hidden = !rows.some((row) => row.isInferred);
  axis.hidden = timeline.hidden = skip.hidden = form.hidden = false;
  draw();
  form.addEventListener("input", () => {
    clearTimeout(typing);
    typing = setTimeout(draw, 150);
  });
  form.addEventListener("submit", (event) => event.preventDefault());
  main.addEventListener("click", pick);
  main.addEventListener("keydown", (event) => event.key === "Enter" && pick(event));
  addEventListener("resize", () => drawAxis(moments));
}

const rows = readRows();
if (rows.length) startTimeline(rows);
