// After Back, returns to the link by which the reader left a check, with its panel open.
addEventListener("click", event => {
  const link = event.target.closest("a");
  if (link) history.replaceState(link.closest("details") && { left_by: [...document.links].indexOf(link) }, "");
});
addEventListener("pageshow", event => {
  const link = document.links[history.state?.left_by];
  if (!link?.closest("details")) return;
  history.replaceState(null, "");
  if (!event.persisted && performance.getEntriesByType("navigation")[0]?.type === "reload") return;
  link.closest("details").open = true;
  document.fonts.ready.then(() => setTimeout(() => {
    link.focus();
    link.scrollIntoView({ block: "nearest" });
  }));
});
