// The switch that folds all starred parts away, and a button on each to open it alone.
(() => {
  const KEY = "vhe-road-only";
  const root = document.documentElement;

  /** Storage may be forbidden; the choice then lasts for this page. */
  function recall() {
    try {
      return localStorage.getItem(KEY) === "yes";
    } catch {
      return false;
    }
  }

  /** @param {boolean} roadOnly */
  function remember(roadOnly) {
    try {
      localStorage.setItem(KEY, roadOnly ? "yes" : "no");
    } catch {
      // See recall.
    }
  }

  /** @param {Element} part @param {boolean} open */
  function setOpen(part, open) {
    part.classList.toggle("unfolded", open);
    const button = part.querySelector(".starred-start button");
    button?.setAttribute("aria-expanded", String(open));
    if (button) button.textContent = open ? "Fold" : "Show";
  }

  /** A link into a folded part opens that part. @param {string} hash */
  function reveal(hash) {
    const target = document.getElementById(decodeURIComponent(hash.slice(1)));
    const part = target?.closest(".starred");
    if (!part || !root.classList.contains("road-only")) return;
    setOpen(part, true);
    target?.scrollIntoView();
  }

  /** @param {Element[]} parts */
  function makeSwitch(parts) {
    const [label, box] = [document.createElement("label"), document.createElement("input")];
    Object.assign(box, { type: "checkbox", role: "switch", autocomplete: "off" });
    box.checked = root.classList.contains("road-only");
    box.addEventListener("change", () => {
      root.classList.toggle("road-only", box.checked);
      for (const part of parts) setOpen(part, false);
      remember(box.checked);
    });
    label.className = "road-switch";
    label.append(box, " Fold the starred parts");
    return label;
  }

  root.classList.toggle("road-only", recall());
  addEventListener("DOMContentLoaded", () => {
    const parts = [...document.querySelectorAll(".bd-article .starred")];
    for (const part of parts) {
      const button = Object.assign(document.createElement("button"), { type: "button" });
      button.addEventListener("click", () => setOpen(part, !part.classList.contains("unfolded")));
      part.querySelector(".starred-start")?.append(" ", button);
      setOpen(part, false);
      for (const entry of document.querySelectorAll(".page-toc a")) {
        if (entry.getAttribute("href") === `#${part.id}`) entry.classList.add("to-starred");
      }
    }
    const place = document.querySelector(".reading-time");
    if (place) place.append(makeSwitch(parts));
    else if (parts.length) document.querySelector(".bd-article h1")?.after(makeSwitch(parts));
    else document.querySelector(".proof-map")?.before(makeSwitch(parts));
    reveal(location.hash);
  });
  addEventListener("hashchange", () => reveal(location.hash));
})();
