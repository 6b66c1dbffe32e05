// Runs before the rest of the page is read.

// The page names the browsers it needs until this class hides that, so even one that cannot parse this shows it.
// MathML came with Chrome 109, and decompression with Firefox 113 and Safari 16.4.
document.documentElement.classList.toggle("able", "MathMLElement" in window && "DecompressionStream" in window);

// A visit's first opening of a database is slow, so it is started here while the rest of the page loads.
// If this fails, the page finds out why for itself.
try {
  const opening = indexedDB.open("mdl-calculator-journal");
  opening.onupgradeneeded = () => opening.transaction?.abort();
  opening.onerror = (event) => event.preventDefault();
  opening.onsuccess = () => opening.result.addEventListener("versionchange", () => opening.result.close());
} catch {}
