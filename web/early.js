// Runs before the rest of the page is read.

// The page says what browser it needs until this takes that back, so one too old to read a script says so too.
// MathML came with Chrome 109, and decompression with Firefox 113 and Safari 16.4.
document.documentElement.classList.toggle("able", "MathMLElement" in window && "DecompressionStream" in window);

// A browser takes a while to open a database for the first time in a visit, and can do that meanwhile.
// If this fails, the page finds out why for itself.
try {
  const opening = indexedDB.open("mdl-calculator-journal");
  opening.onupgradeneeded = () => opening.transaction?.abort();
  opening.onerror = (event) => event.preventDefault();
  opening.onsuccess = () => opening.result.addEventListener("versionchange", () => opening.result.close());
} catch {}
