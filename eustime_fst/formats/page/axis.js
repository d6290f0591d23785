// The axis. Gaps grow with the logarithm of the time between moments, so that hours and centuries both show.

const LABEL_WIDTH = 7; // pixels a character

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
  button.className = first.period === "dated" ? "" : "vague";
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
  if (!moments.length) return;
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
