"use strict";
// Only what can be seen gets elements, so a large message opens quickly. All data goes in as text, never as markup.
const byId = id => document.getElementById(id);
const page = JSON.parse(byId("data").textContent);
const data = atob(page.Data ?? ""), offsets = page.Offsets ?? [], fault = page.Fault;
const endOf = span => offsets[span] + page.Lengths[span];
const covered = offsets.length ? endOf(offsets.length - 1) : 0;

function add(parent, tag, text = "", className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), {textContent: text, className}));
}

// The tree. A node is a span, or a part of a path with the nodes under it.

const root = {name: "", path: "", from: 0, to: data.length, children: []};
const leaves = [];

function attach(parent, node) {
  node.parent = parent;
  parent.children.push(node);
  return node;
}

const leadsTo = (node, path) => path.startsWith(node.path) && ".[".includes(path.charAt(node.path.length));
const nextPart = /\[[^\]]*\]|[^.[]+/g;
let branch = root; // that of the latest leaf, with which the next shares most of its path

function addLeaf(leaf) {
  while (branch !== root && !leadsTo(branch, leaf.path)) branch = branch.parent;
  nextPart.lastIndex = branch.path.length;
  for (let part; part = nextPart.exec(leaf.path);) {
    branch = attach(branch, {name: part[0], path: leaf.path.slice(0, nextPart.lastIndex), from: leaf.from, to: 0, children: []});
  }
  for (let node = branch; node !== root; node = node.parent) node.to = Math.max(node.to, leaf.to);
  return attach(branch, leaf);
}

// tidy joins a field with its only span, and bundles the elements of a long list.
function tidy(node) {
  const bundle = 100;
  node.children = node.children.map(child => {
    const only = child.children?.length === 1 && !child.children[0].children && child.children[0];
    if (only) {
      only.name = only.name === "(value)" ? child.name : `${child.name} ${only.name}`.trim();
      only.parent = node;
      return only;
    }
    return child.children ? tidy(child) : child;
  });
  while (node.children.length > 2 * bundle) {
    const all = node.children, first = all[0].name.startsWith("(") ? 1 : 0;
    node.children = all.slice(0, first);
    for (let i = first; i < all.length; i += bundle) {
      const some = all.slice(i, i + bundle), last = some.at(-1);
      const name = `${some[0].name.split(" ")[0]} … ${last.name.replace(/.* … /, "").split(" ")[0]}`;
      const group = attach(node, {name, path: node.path + name, from: some[0].from, to: last.to, children: []});
      some.forEach(child => attach(group, child));
    }
  }
  return node;
}

offsets.forEach((from, i) => leaves.push(addLeaf(
  {name: `(${page.Roles[i]})`, path: page.Paths[i], from, to: endOf(i), encoding: page.Encodings[i], value: page.Values[i]})));
const faultLeaf = fault && addLeaf({
  name: "", path: fault.Path, value: fault.Text, isFault: true,
  from: Math.max(fault.Offset, 0), to: Math.max(fault.Offset + 1, covered),
});
tidy(root);

const sizeOf = node => node.to - node.from === 1 ? "1 byte" : `${node.to - node.from} bytes`;

function draw(node, parent) {
  const row = node.row = add(parent, "div", node.name, node.isFault ? "row fault" : "row");
  if (node.children) {
    add(row, "i", "  " + sizeOf(node));
    Object.assign(row, {role: "button", tabIndex: 0, ariaExpanded: "false"});
    node.box = Object.assign(add(parent, "div", "", "children"), {hidden: true});
    row.onclick = () => setOpen(node, node.box.hidden);
    row.addEventListener("keydown", event => { if (event.key === "Enter") row.click(); }); // every other key is the browser's
  } else {
    add(row, "i", node.encoding ? `  ${node.encoding}  ` : "  ");
    add(row, "span", node.value);
  }
  row.onmouseenter = row.onfocus = () => { mark(node); scrollBytesTo(node); };
}

function setOpen(node, isOpen) {
  if (!node.box.firstChild) node.children.forEach(child => draw(child, node.box));
  node.box.hidden = !isOpen;
  node.row.ariaExpanded = isOpen;
}

function ancestors(node) {
  const chain = [];
  for (let above = node.parent; above !== root; above = above.parent) chain.unshift(above);
  return chain;
}

const reveal = node => ancestors(node).forEach(above => setOpen(above, true));
const nearestShown = node => ancestors(node).find(above => above.box.hidden) ?? node;

// The bytes. Browsers limit an element's height, so a long message scrolls by more than a row for each row.

const perRow = innerWidth < 1000 ? 8 : 16, rowHeight = 20, tallest = 8e6;
const pane = byId("bytes"), rows = Math.floor(data.length / perRow) + 1;
const shownRows = () => Math.floor(pane.clientHeight / rowHeight);
const hiddenRows = () => Math.max(rows - shownRows(), 0);
const scrollRange = () => Math.max(pane.scrollHeight - pane.clientHeight, 1);
const firstRow = () => Math.round(pane.scrollTop / scrollRange() * hiddenRows());
let marked = {from: 0, to: 0}, markedRows = [], cells = [];

// spanAt returns the last span that starts at or before an offset.
function spanAt(offset) {
  let low = 0, high = offsets.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (offsets[middle] <= offset) low = middle; else high = middle;
  }
  return low;
}

// leavesAt returns several for a byte of bit fields.
function leavesAt(offset) {
  if (offset >= covered) return faultLeaf ? [faultLeaf] : [];
  const found = [];
  for (let span = spanAt(offset); span >= 0 && endOf(span) > offset; span--) found.unshift(leaves[span]);
  return found;
}

function drawBytes() {
  const view = byId("window"), first = firstRow();
  view.replaceChildren();
  cells = [];
  for (let row = first; row < Math.min(first + shownRows(), rows); row++) {
    const line = add(view, "div");
    add(line, "i", String(row * perRow).padStart(String(data.length).length) + " ");
    for (let offset = row * perRow; offset < Math.min((row + 1) * perRow, data.length + 1); offset++) {
      const isFault = faultLeaf && offset >= faultLeaf.from && offset < faultLeaf.to;
      if (offset === data.length && !isFault) break;
      const digits = offset < data.length ? data.charCodeAt(offset).toString(16).padStart(2, "0") : "··";
      const cell = add(line, "span", digits, isFault ? "fault" : offset >= covered ? "unread" : spanAt(offset) % 2 ? "odd" : "");
      cell.dataset.offset = offset;
      cell.onmouseenter = () => pointAt(offset);
      cell.onclick = () => { leavesAt(offset).forEach(reveal); pointAt(offset); };
      cells.push(cell);
    }
  }
  markBytes();
}

function scrollBytesTo(node) {
  const row = Math.floor(node.from / perRow);
  if (row < firstRow() || row >= firstRow() + shownRows()) {
    pane.scrollTop = Math.max(row - (shownRows() >> 2), 0) / Math.max(hiddenRows(), 1) * scrollRange();
    drawBytes();
  }
}

// Pointing at either side marks the other.

function markBytes() {
  for (const cell of cells) cell.classList.toggle("marked", cell.dataset.offset >= marked.from && cell.dataset.offset < marked.to);
}

function mark(...nodes) {
  markedRows.forEach(row => row.classList.remove("marked"));
  markedRows = nodes.map(node => nearestShown(node).row);
  markedRows.forEach(row => row.classList.add("marked"));
  marked = nodes[0];
  markBytes();
  byId("status").textContent = `${nodes.map(node => node.path).join(", ")} at byte ${marked.from}` +
    (marked.isFault ? "" : `, ${sizeOf(marked)}`) + (marked.value && nodes.length === 1 ? `: ${marked.value}` : "");
}

function pointAt(offset) {
  const found = leavesAt(offset);
  mark(...found);
  markedRows[0].scrollIntoView({block: "nearest"});
}

// The start.

document.title = page.Title;
byId("summary").className = fault ? "refused" : "";
for (const {Name, Text} of page.Summary) {
  const line = add(byId("summary"), "div");
  add(line, "b", Name + ": ");
  add(line, "span", Text);
}
root.children.forEach(child => draw(child, byId("tree")));
if (leaves.length <= 300) leaves.forEach(reveal);
byId("extent").style.height = Math.min(rows * rowHeight, tallest) + "px";
pane.onscroll = onresize = drawBytes;
drawBytes();
if (fault) {
  reveal(faultLeaf);
  ancestors(faultLeaf).forEach(above => above.row.classList.add("holds-fault"));
  faultLeaf.row.scrollIntoView({block: "center"});
  scrollBytesTo(faultLeaf);
}
