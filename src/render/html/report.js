
const SEVERITIES = ["error", "warning", "info", "waived"];

// A SIARD file stands for the entries inside it too.
const filesOf = ({ dataset }) => [dataset.archive ?? dataset.file, dataset.file];

function addFilters(form) {
  const rules = [...form.parentElement.querySelectorAll(".rule")];
  const findings = [...form.parentElement.querySelectorAll(".finding")];
  const links = [...form.closest("article").querySelectorAll("[data-show]")];
  const { severity, layer, file } = form.elements;
  const offer = (select, values) => new Set(values).forEach((value) => select.add(new Option(value, value)));
  offer(severity, SEVERITIES.filter((name) => findings.some((finding) => finding.dataset.severity === name)));
  offer(layer, rules.map((rule) => rule.dataset.layer));
  const files = findings.flatMap(filesOf);
  offer(file, [...files, ...links.map((link) => link.dataset.show)].sort());

  const fits = (select, ...values) => select.value === "" || values.includes(select.value);
  function apply() {
    const isFiltered = [severity, layer, file].some((select) => select.value !== "");
    for (const rule of rules) {
      for (const finding of rule.querySelectorAll(".finding")) {
        const own = finding.dataset;
        finding.hidden = !(
          fits(layer, rule.dataset.layer) && fits(severity, own.severity) && fits(file, ...filesOf(finding))
        );
      }
      rule.hidden = !rule.querySelector(".finding:not([hidden])");
      for (const more of rule.querySelectorAll(".more")) {
        const count = more.querySelectorAll(".finding:not([hidden])").length;
        more.hidden = count === 0;
        more.open = !more.previousElementSibling.querySelector(".finding:not([hidden])");
        more.firstElementChild.textContent = `${count} more finding${count === 1 ? "" : "s"}`;
      }
    }
    for (const fold of form.parentElement.querySelectorAll(".follows")) {
      fold.hidden = !fold.querySelector(".rule:not([hidden])");
      fold.open = isFiltered;
    }
    const shown = findings.filter((finding) => !finding.hidden).length;
    const status = `Filtered: ${shown} of ${findings.length} findings on this page`;
    form.querySelector("output").value = isFiltered ? status : "";
    form.classList.toggle("in-use", isFiltered);
  }

  form.addEventListener("change", apply);
  for (const link of links) {
    link.addEventListener("click", () => {
      form.reset();
      file.value = link.dataset.show;
      apply();
    });
  }
  form.hidden = false;
}

function addHighlights(diagram) {
  function highlight({ target, type }) {
    const box = type.endsWith("out") ? undefined : target.closest(".box")?.dataset.box;
    for (const arrow of diagram.querySelectorAll(".arrow")) {
      arrow.classList.toggle("lit", arrow.dataset.ends.split(" ").includes(box));
    }
  }
  ["pointerover", "pointerout", "focusin", "focusout"].forEach((type) => diagram.addEventListener(type, highlight));
}

document.querySelectorAll(".filters").forEach(addFilters);
document.querySelectorAll("figure").forEach(addHighlights);
