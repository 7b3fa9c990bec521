// Inside index.html, straight after its first answer. That is the example, so it goes before it is painted if the
// visitor has come for something else. The page's script runs this again, for hosts that forbid inline scripts.

/** There is no link to open, and no earlier work. */
function isFirstVisit(): boolean {
  try {
    return (
      !location.hash &&
      !/[?&]d=/.test(location.search) &&
      !Object.keys(sessionStorage).some((key) => key.startsWith("diskfit "))
    );
  } catch {
    return !location.hash && !history.state;
  }
}

const drawn = document.querySelector(".first-answer");
if (!isFirstVisit()) drawn?.remove();

// The last button to be pressed is pressed again in the live page.
drawn?.addEventListener("click", ({ target }) => {
  drawn.querySelector("[data-pressed]")?.removeAttribute("data-pressed");
  (target as Element).closest("button")?.setAttribute("data-pressed", "");
});
