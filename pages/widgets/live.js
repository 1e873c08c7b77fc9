// While a slider is in the hand, redraw a chart between frames that the server has sent.
// On release the server draws the exact one. If anything here is not found, only that happens.

const mix = (one, other, share) =>
  one === null || other === null
    ? (share < 0.5 ? one : other)
    : Math.sinh((1 - share) * Math.asinh(one) + share * Math.asinh(other));
const mixAll = (one, other, share) => one.map((value, at) => mix(value, other[at], share));

function redraw(chart, slider, value) {
  const { at, frames, traces } = slider;
  const right = Math.max(at.findIndex((known) => known >= value), 1);
  const share = (value - at[right - 1]) / (at[right] - at[right - 1]);
  const [one, other] = [frames[right - 1], frames[right]];
  const along = (axis) => one[axis].map((points, index) => mixAll(points, other[axis][index], share));
  const range = mixAll(one.range, other.range, share);
  const still = Math.abs(range[1] / chart.layout.yaxis.range[1] - 1) < 1e-4;
  const layout = still ? {} : { "yaxis.range": range };
  if (traces.length) window.Plotly.update(chart, { x: along("x"), y: along("y") }, layout, traces);
}

function rewrite(places, texts) {
  document.querySelectorAll(places).forEach((place, index) => {
    // The text node is kept, since Streamlit goes on writing to it.
    const node = document.createTreeWalker(place, NodeFilter.SHOW_TEXT).nextNode();
    if (node && texts[index] !== undefined) node.nodeValue = texts[index];
  });
}

export default function ({ data, setTriggerValue }) {
  const inputOf = (slider) =>
    [...document.querySelectorAll("input[type=range]")].find((x) => x.ariaLabel === slider.label);
  const hasMoved = (slider) => Math.abs(inputOf(slider)?.value - slider.now) > slider.step * 0.501;
  let waiting = 0;

  function follow() {
    waiting = 0;
    const held = data.sliders.find((slider) => inputOf(slider) === document.activeElement);
    const chart = document.querySelector(`${data.chart} .js-plotly-plot`);
    const isCurrent = held && !data.sliders.some((slider) => slider !== held && hasMoved(slider));
    if (!isCurrent || !window.Plotly || chart?.data?.length !== data.traceCount) return;
    const value = hasMoved(held) ? Number(inputOf(held).value) : held.now;
    redraw(chart, held, value);
    rewrite(data.places, held.texts.map((changes) => changes.findLast(([from]) => from <= value)[1]));
    document.querySelector(data.stale)?.style.setProperty("opacity", hasMoved(held) ? 0.35 : 1);
  }

  // A late answer to a preset can move a slider that the server has since heard of. If the two
  // stay apart while nothing runs, ask again, once: the request carries what the sliders show.
  let [apart, asked] = ["", ""];
  function catchUp() {
    const isIdle = document.querySelector("[data-test-script-state=notRunning]");
    const isAtRest = isIdle && !document.querySelector("[data-testid=stSlider]:active");
    const shown = isAtRest ? data.settings.filter(hasMoved).map((x) => inputOf(x).value).join() : "";
    if (shown && shown === apart && shown !== asked) setTriggerValue("behind", (asked = shown));
    apart = shown;
  }

  document.querySelector(data.stale)?.style.removeProperty("opacity");
  if (data.sliders.some(hasMoved)) follow();
  else rewrite(data.places, data.texts);
  const watcher = new MutationObserver(() => (waiting ||= requestAnimationFrame(follow)));
  watcher.observe(document.body, { subtree: true, attributeFilter: ["aria-valuetext"] });
  const timer = setInterval(catchUp, 500);
  window.salarLive?.(); // a page has one live chart
  window.salarLive = () => (watcher.disconnect(), clearInterval(timer));
  document.body.dataset.live = data.sliders.map((slider) => slider.now).join();
  return window.salarLive;
}
