// Finds the reports of one event, by the rules of timelines/merging.py.

const RIVALS = 64;

function nameWords(name) {
  return name.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "").split(/\s+/).filter(Boolean);
}

/** Whether all the words of one name are in another, in order. An initial stands for a word. */
function isPart(short, long) {
  let found = 0;
  for (const word of long) found += short[found] === word || short[found] === `${word[0]}.`;
  return found === short.length;
}

const holds = (outer, inner) => outer.earliest <= inner.earliest && inner.latest <= outer.latest;

/** The rows with the same predicate, subject and date. */
function groupsOf(rows) {
  const groups = new Map();
  for (const row of rows.filter(({ report }) => report)) {
    const [predicate, subject, shortens, earliest, latest] = row.report;
    const key = [predicate, subject, earliest, latest].join("\n");
    if (!groups.has(key)) groups.set(key, { predicate, subject, shortens, earliest, latest, rows: [] });
    groups.get(key).rows.push(row);
  }
  return [...groups.values()];
}

/** The groups by their predicate and the one fuller name that did the same at a time that fits. */
function byFullestName(groups) {
  const [byWord, named] = [new Map(), new Map()];
  for (const group of groups) {
    group.words = group.subject.split(" ");
    if (!group.shortens || group.words.length < 2) continue;
    for (const word of new Set(group.words)) append(byWord, `${group.predicate}\n${word}`, group);
  }
  for (const group of groups) {
    const sharing = byWord.get(`${group.predicate}\n${group.words.at(-1)}`) ?? [];
    const found = sharing.filter((other) => holds(group, other) || holds(other, group));
    const fuller = found.filter((other) => isPart(group.words, other.words));
    const fullest = fuller.reduce((a, b) => (b.subject.length > a.subject.length ? b : a), group);
    const isClear = found.length < RIVALS && fuller.every((other) => isPart(other.words, fullest.words));
    append(named, `${group.predicate}\n${(isClear ? fullest : group).subject}`, group);
  }
  return named.values();
}

/** Gives each row its `reports`: all the rows of its event, the one that stands for it first. */
function mergeReports(rows) {
  const order = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
  const length = ({ earliest, latest }) => Date.parse(latest) - Date.parse(earliest) || 0;
  const merit = (row) => (row.caveat ? 0 : 2) + (row.basis === "text");
  for (const row of rows) row.reports = [row];
  for (const groups of byFullestName(groupsOf(rows))) {
    groups.sort((a, b) => order(a.earliest, b.earliest) || order(b.latest, a.latest));
    for (let at = groups.length - 1; at >= 0; at--) {
      const [group, inside] = [groups[at], new Set()];
      for (let next = at + 1; groups[next]?.earliest <= group.latest && inside.size < 2; next++) {
        if (holds(group, groups[next])) inside.add(groups[next].reports);
        if (holds(groups[next], group)) break;
      }
      group.reports = inside.size === 1 ? [...inside][0] : [];
      for (const row of group.rows) (row.reports = group.reports).push(row);
    }
  }
  for (const reports of new Set(rows.map((row) => row.reports))) {
    reports.sort((a, b) => length(a) - length(b) || merit(b) - merit(a) || a.number - b.number);
  }
}
