// Added to each page that jbuild serves. It follows the page's own files, and shows errors.
(() => {
  let mark = new URL(document.currentScript.src).search.slice(1);
  let source = null;
  let overlay = null;
  let swaps = 0;

  const pathOf = (url) => {
    try {
      const { origin, pathname } = new URL(url, location.href);
      return origin === location.origin ? decodeURIComponent(pathname) : null;
    } catch {
      return null;
    }
  };

  const used = new Set();
  const note = (entries) => entries.forEach((entry) => used.add(pathOf(entry.name)));
  new PerformanceObserver((list) => note(list.getEntries())).observe({ type: "resource", buffered: true });

  const fresh = (url) => {
    const next = new URL(url);
    next.searchParams.set("jbuild", ++swaps);
    return next.href;
  };

  // The old sheet stays until the new one has loaded, so that nothing flashes.
  const swap = (link) => {
    const next = link.cloneNode();
    next.href = fresh(link.href);
    next.onload = next.onerror = () => link.remove();
    link.dataset.jbuildOld = "";
    link.after(next);
  };

  const changed = (paths) => {
    const pdf = document.getElementById("jbuild-pdf");
    const links = [...document.querySelectorAll("link[rel~=stylesheet]:not([data-jbuild-old])")];
    const sheets = links.filter((link) => paths.includes(pathOf(link.href)));
    const others = paths.filter((path) => used.has(path) && !sheets.some((link) => pathOf(link.href) === path));
    if (pdf) {
      if (paths.includes(pathOf(location.href))) pdf.src = fresh(pdf.src);
    } else if (paths.includes(pathOf(location.href)) || others.length > 0) {
      location.reload();
    } else {
      sheets.forEach(swap);
    }
  };

  const show = (errors) => {
    overlay?.remove();
    if (errors.length === 0) return;
    overlay = document.createElement("pre");
    overlay.id = "jbuild-errors";
    overlay.setAttribute("role", "alert");
    overlay.style.cssText =
      "all: initial; position: fixed; inset: 0; z-index: 2147483647; overflow: auto; padding: 2rem;" +
      "white-space: pre-wrap; font: 14px/1.5 ui-monospace, monospace; color: #eee;" +
      "background: #1c1c1cf2; border-top: 4px solid #e5534b";
    overlay.textContent = ["The build has failed. Esc hides this.", ...errors]
      .join("\n\n")
      .replace(/\x1b\[[0-?]*[ -/]*[@-~]/g, "");
    document.documentElement.append(overlay);
  };
  addEventListener("keydown", (event) => event.key === "Escape" && overlay?.remove());

  const words = (event) => event.data.split(" ").filter(Boolean).map(decodeURIComponent);

  // A browser allows six connections to a server, so only the tabs in view keep one.
  const connect = () => {
    source?.close();
    if (document.hidden) return;
    source = new EventSource(location.origin + "/.jbuild/news?" + mark);
    source.addEventListener("restarted", () => location.reload());
    source.addEventListener("errors", (event) => show(words(event)));
    source.addEventListener("changed", (event) => {
      const [now, ...paths] = words(event);
      mark = now;
      changed(paths);
    });
  };
  document.addEventListener("visibilitychange", connect);
  connect();
})();
