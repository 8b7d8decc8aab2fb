// The member table. Only one page of it is ever in the document, so it stays quick at any size.

const PAGE_ROWS = 100;
const SEVERITY = { pass: 0, incomplete: 1, fail: 2 };

class MemberTable {
  constructor(data, { onPick, onFilter }) {
    Object.assign(this, { data, onPick, onFilter });
    this.titles = data.titles.map((title) => markup("span", "", title).textContent);
    this.headings = [...document.querySelectorAll("[data-sort]")];
    for (const id of ["search", "status", "range", "previous", "next"]) this[id] = document.getElementById(id);
    this.body = document.getElementById("member-rows");
    for (const control of [this.search, this.status]) control.addEventListener("input", () => this.filter());
    this.previous.addEventListener("click", () => this.showPage(this.page - 1));
    this.next.addEventListener("click", () => this.showPage(this.page + 1));
    for (const heading of this.headings) heading.addEventListener("click", () => this.sortBy(heading));
    this.sorted = [...data.members];
    this.sortBy(this.headings.at(-1));
  }

  governingTitle(member) {
    return this.titles[member.governing];
  }

  words(member) {
    return [member.name, member.storey, member.grade, member.size];
  }

  sortBy(heading) {
    const key = heading.dataset.sort;
    const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });
    const byText = (text) => (a, b) => collator.compare(text(a), text(b));
    const byNumber = (number) => (a, b) => number(a) - number(b);
    const byUtilisation = byNumber((member) => member.utilisation ?? -1);
    const compare = {
      governing: byText((member) => this.governingTitle(member)),
      length: byNumber((member) => Math.hypot(...plus(member.end, member.start, -1))),
      utilisation: byUtilisation,
      status: (a, b) => SEVERITY[a.status] - SEVERITY[b.status] || byUtilisation(a, b),
    }[key] ?? byText((member) => member[key]);
    const current = heading.getAttribute("aria-sort");
    const descending = current ? current === "ascending" : key === "utilisation" || key === "status";
    for (const other of this.headings) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", descending ? "descending" : "ascending");
    this.sorted.sort((a, b) => (descending ? compare(b, a) : compare(a, b)));
    this.filter();
  }

  filter() {
    const wanted = this.search.value.toLowerCase().replace(/(\d)x(?=\d)/g, "$1×").split(/\s+/).filter(Boolean);
    const matches = (member) => {
      member.searched ??= [...this.words(member), this.governingTitle(member), member.id].join(" ").toLowerCase();
      return wanted.every((word) => member.searched.includes(word));
    };
    this.rows = this.sorted.filter((member) => [member.status, ""].includes(this.status.value) && matches(member));
    this.showPage(0);
    this.onFilter(this.rows);
  }

  showPage(page) {
    this.page = page;
    const first = page * PAGE_ROWS;
    const rows = this.rows.slice(first, first + PAGE_ROWS);
    this.body.replaceChildren(...rows.map((member) => this.row(member)));
    this.range.value = `${rows.length ? first + 1 : 0}–${first + rows.length} / ${this.rows.length}`;
    this.previous.disabled = page === 0;
    this.next.disabled = first + PAGE_ROWS >= this.rows.length;
  }

  row(member) {
    const row = element(
      "tr",
      "",
      ...this.words(member).map((text) => element("td", "text", text)),
      element("td", "number", member.length),
      element("td", "text", this.governingTitle(member)),
      element("td", "utilisation", meter(member.utilisationText, this.data.colours[member.band])),
      element("td", "text", statusLabel(this.data, member.status)),
    );
    row.tabIndex = 0;
    row.addEventListener("click", () => this.onPick(member));
    row.addEventListener("keydown", (event) => event.key === "Enter" && this.onPick(member));
    if (member === this.selected) row.setAttribute("aria-current", "true");
    return row;
  }

  select(member) {
    this.selected = member;
    const at = this.rows.indexOf(member);
    if (Math.floor(at / PAGE_ROWS) !== this.page) this.showPage(Math.floor(at / PAGE_ROWS));
    this.body.querySelector("[aria-current]")?.removeAttribute("aria-current");
    this.body.children[at % PAGE_ROWS].setAttribute("aria-current", "true");
  }
}
