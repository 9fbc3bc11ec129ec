// A sortable table that makes nodes only for the rows in sight.
import { fill, make } from "./dom.js";
import { clamp } from "./format.js";

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} title
 * @property {string} width A track of a CSS grid.
 * @property {(row: Row) => string} text
 * @property {(row: Row) => number} [number] What it sorts by, if not its text.
 * @property {(row: Row) => Node} [icon]
 */

/** As in panel.css. */
const ROW_HEIGHT = 28;
/** Browsers cut off taller nodes, so a longer table scrolls faster instead. */
const TALLEST = 8e6;

const collator = new Intl.Collator("en", { numeric: true });

/** @template Row */
export class Table {
  /**
   * @param {HTMLElement} node
   * @param {Column<Row>[]} columns
   * @param {{ choose(row: Row): void, open?(row: Row): void, isDim?(row: Row): boolean }} handlers
   */
  constructor(node, columns, handlers) {
    this.node = node;
    this.columns = columns;
    this.handlers = handlers;
    /** @type {Row[]} */
    this.rows = [];
    /** @type {Row | undefined} */
    this.chosen = undefined;
    /** @type {{ column: Column<Row>, sense: number } | undefined} */
    this.order = undefined;
    /** The index of the first row that has a node. */
    this.first = 0;
    this.body = make("div", "rows");
    this.note = make("p", "empty");
    this.head = Object.assign(make("div", "row head", ...columns.map((column) => this.heading(column))), {
      role: "row",
    });
    node.style.setProperty("--columns", columns.map(({ width }) => width).join(" "));
    Object.assign(node, { role: "grid", tabIndex: 0 }).append(this.head, this.body, this.note);
    node.addEventListener("scroll", () => this.draw());
    node.addEventListener("keydown", (event) => this.press(event));
    this.body.addEventListener("click", ({ target, detail }) => {
      const index = [...this.body.children].findIndex((row) => row.contains(/** @type {Node} */ (target)));
      // The first of two clicks may have moved the rows.
      const row = detail > 1 ? this.chosen : this.rows[this.first + index];
      if (index >= 0 && row) this.choose(row, detail > 1);
    });
    new ResizeObserver(() => this.reveal()).observe(node);
  }

  /** @param {Column<Row>} column */
  heading(column) {
    const cell = make("div", column.number ? "number" : "", make("button", "", column.title));
    cell.addEventListener("click", () => {
      this.order = { column, sense: this.order?.column === column ? -this.order.sense : 1 };
      for (const other of this.head.children) other.ariaSort = null;
      cell.ariaSort = this.order.sense > 0 ? "ascending" : "descending";
      this.show(this.rows, this.note.textContent ?? "");
    });
    return Object.assign(cell, { role: "columnheader" });
  }

  /**
   * @param {Row[]} rows
   * @param {string} ifEmpty
   */
  show(rows, ifEmpty) {
    this.rows = rows;
    if (this.order) {
      const {
        column: { number, text },
        sense,
      } = this.order;
      this.rows = rows.toSorted(
        (a, b) => sense * (number ? number(a) - number(b) : collator.compare(text(a), text(b))),
      );
    }
    Object.assign(this.note, { textContent: ifEmpty, hidden: rows.length > 0 });
    this.head.hidden = rows.length === 0;
    this.node.ariaRowCount = String(rows.length + 1);
    Object.assign(this.body.style, { height: `${Math.min(rows.length * ROW_HEIGHT, TALLEST)}px`, paddingTop: "0" });
    this.node.scrollTop = 0;
    this.reveal();
  }

  /** Pixels of rows for one pixel of scrolling. */
  gearing() {
    const [full, room] = [this.rows.length * ROW_HEIGHT, this.node.clientHeight - ROW_HEIGHT];
    return full > TALLEST ? (full - room) / (TALLEST - room) : 1;
  }

  draw() {
    const { scrollTop, clientHeight } = this.node;
    const hidden = scrollTop * this.gearing();
    this.first = Math.floor(hidden / ROW_HEIGHT);
    this.body.style.paddingTop = `${scrollTop - (hidden % ROW_HEIGHT)}px`;
    const rows = this.rows.slice(this.first, this.first + Math.ceil(clientHeight / ROW_HEIGHT) + 1);
    fill(
      this.body,
      rows.map((row, index) => {
        const cells = this.columns.map(({ text, number, icon }) => {
          const cell = make("div", number ? "number" : "", icon?.(row) ?? "", text(row));
          return Object.assign(cell, { role: "gridcell", title: text(row) });
        });
        const node = make("div", this.handlers.isDim?.(row) ? "row dim" : "row", ...cells);
        return Object.assign(node, {
          role: "row",
          ariaSelected: String(row === this.chosen),
          ariaRowIndex: String(this.first + index + 2),
        });
      }),
    );
  }

  /** Scrolls as little as brings the chosen row into sight. */
  reveal(row = this.chosen) {
    const index = row === undefined ? -1 : this.rows.indexOf(row);
    const [top, gearing] = [index * ROW_HEIGHT, this.gearing()];
    const least = top + 2 * ROW_HEIGHT - this.node.clientHeight;
    if (index >= 0) this.node.scrollTop = clamp(this.node.scrollTop, least / gearing, top / gearing);
    this.draw();
  }

  /** @type {(row: Row, opens: boolean) => void} */
  choose(row, opens) {
    this.chosen = row;
    this.handlers.choose(row);
    if (opens) this.handlers.open?.(row);
    this.reveal();
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const page = Math.floor(this.node.clientHeight / ROW_HEIGHT) - 1;
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: Infinity, Home: -Infinity, Enter: 0 }[
      event.key
    ];
    if (step === undefined || event.target !== this.node || this.rows.length === 0) return;
    event.preventDefault();
    const index = this.chosen === undefined ? -1 : this.rows.indexOf(this.chosen);
    this.choose(this.rows[clamp(index + step, 0, this.rows.length - 1)], step === 0);
  }
}
