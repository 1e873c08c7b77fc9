// The table of rivers. It sorts in the browser, and keeps its order and place for a visitor who returns.

export default function ({ data, parentElement, setTriggerValue }) {
  const box = parentElement.querySelector(".rivers");
  const kept = JSON.parse(sessionStorage.getItem("salar-rivers") || "{}");
  const keep = () => sessionStorage.setItem("salar-rivers", JSON.stringify(kept));
  box.innerHTML = data; // escaped by the server
  const body = box.querySelector("table");
  const [rows, headers] = [[...body.tBodies], [...box.querySelectorAll("thead th")]];

  function sort() {
    const { column, way } = kept;
    const value = (row) => row.rows[0].cells[column].dataset.sort ?? "";
    const compare = (a, b) => (isNaN(a - b) ? a.localeCompare(b) : a - b);
    // Blanks come last either way.
    const order = (a, b) => !value(a) - !value(b) || way * compare(value(a), value(b));
    body.append(...(way ? [...rows].sort(order) : rows));
    headers.forEach((header, at) => {
      const own = at === column ? way : 0;
      header.className = { 1: "up", 0: "", "-1": "down" }[own];
      header.ariaSort = { 1: "ascending", 0: null, "-1": "descending" }[own];
    });
  }

  box.onclick = (event) => {
    const target = event.target.closest("a, button");
    if (!target || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    if (target.dataset.action) return setTriggerValue(target.dataset.action, target.closest("tbody").dataset.river);
    const column = target.closest("th").cellIndex;
    // Up, down, then back to the order of urgency.
    Object.assign(kept, { column, way: column === kept.column ? { 1: -1, 0: 1 }[kept.way] ?? 0 : 1 });
    keep();
    sort();
  };
  if (kept.way) sort();
  box.scrollTop = kept.rows === rows.length ? kept.top : 0;
  box.onscroll = () => {
    Object.assign(kept, { top: box.scrollTop, rows: rows.length });
    keep();
  };
}
