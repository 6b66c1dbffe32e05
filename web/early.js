// Runs before the rest of the page is read. A browser takes a while to open a database for the first time in a visit,
// and can do that meanwhile. If this fails, the page finds out why for itself.
try {
  const opening = indexedDB.open("mdl-calculator-journal");
  opening.onupgradeneeded = () => opening.transaction?.abort();
  opening.onerror = (event) => event.preventDefault();
  opening.onsuccess = () => opening.result.addEventListener("versionchange", () => opening.result.close());
} catch {}
