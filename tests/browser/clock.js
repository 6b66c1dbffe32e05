// The date that every browser test runs on, whatever the computer's own date is.
export const TODAY = "2026-12-21";

/** Code for a page, which sets its clock to noon on TODAY. The clock runs on, and timers are left alone. */
export function clockScript() {
  const offset = Date.parse(`${TODAY}T12:00`) - Date.now();
  return `(() => {
    const realNow = Date.now;
    const now = () => realNow() + ${offset};
    globalThis.Date = new Proxy(Date, {
      construct: (type, given) => new type(...(given.length > 0 ? given : [now()])),
      get: (type, name) => (name === "now" ? now : type[name]),
    });
  })()`;
}

const contextsWithClock = new WeakSet();

/** Every tab of one browser shares the clock. */
export async function setClock(context) {
  if (contextsWithClock.has(context)) return;
  contextsWithClock.add(context);
  await context.addInitScript(clockScript());
}
