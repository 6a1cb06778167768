// Reads the report in a frame, which can be narrower than Chromium's window.
const frame = document.querySelector("iframe");
const all = selector => [...frame.contentDocument.querySelectorAll(selector)];

// Resolves when the page that `act` leads to is laid out.
async function after(act) {
  await new Promise(resolve => { frame.onload = resolve; act(); });
  await frame.contentDocument.fonts.ready;
  await new Promise(resolve => setTimeout(resolve, 10));
}

function overflow(selector, width) {
  frame.width = width;
  frame.contentWindow.dispatchEvent(new Event("resize"));
  return all(selector).filter(box => box.scrollWidth > box.clientWidth).map(box => `${box.scrollWidth} at ${width}`);
}

async function problemsOf(pages) {
  const problems = {};
  for (const page of pages) {
    frame.width = 390;
    await after(() => { frame.src = page; });
    for (const panel of all("details")) panel.open = true;
    const found = Object.entries({
      untypeset: all(".tex").filter(element => !element.querySelector(".katex")).map(element => element.textContent),
      images: all("img").filter(image => !image.naturalWidth).map(image => image.src),
      fonts: [...frame.contentDocument.fonts].filter(font => font.status === "error").map(font => font.family),
      hidden_columns: overflow(".scroll", 390),
      too_wide: [...overflow("html", 390), ...(all("table").length ? overflow("html", 730) : [])],
    }).filter(([, items]) => items.length);
    if (found.length) problems[page] = Object.fromEntries(found);
  }
  return problems;
}

// Goes from the last check of a page to its full source, and presses Back.
async function thereAndBack(page) {
  await after(() => { frame.src = page; });
  all("details").at(-1).open = true;
  await after(() => all("details a").at(-1).click());
  const offered = all(":target a").map(link => link.getAttribute("href"));
  await after(() => frame.contentWindow.history.back());
  const focused = frame.contentDocument.activeElement;
  const top = focused.getBoundingClientRect().top;
  return { offered, last: all(".check").at(-1).id, focused: focused.closest(".check")?.id ?? null,
           in_view: 0 <= top && top < frame.contentWindow.innerHeight };
}

// Reloads after Back, and after a click that left the page in place, as one with Ctrl does. Says where the focus is then.
async function reloads(page) {
  const focusAfterReload = async () => {
    await after(() => frame.contentWindow.location.reload());
    return frame.contentDocument.activeElement.tagName;
  };
  await thereAndBack(page);
  const afterBack = await focusAfterReload();
  frame.contentWindow.addEventListener("click", event => event.preventDefault());
  all("details a").at(-1).click();
  return [afterBack, await focusAfterReload()];
}

// The text of the first row of the first table that can be stacked, on a phone and on a desk.
async function firstRow(page) {
  await after(() => { frame.src = page; });
  return [390, 1200].map(width => {
    overflow("html", width);
    return all(".scroll tbody tr")[0].innerText;
  });
}
