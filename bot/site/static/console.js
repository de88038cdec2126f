// The reply box's live segment count. The server counts too, so the page works without this.
const reply = document.querySelector("[data-segments]");
if (reply) {
  const counter = document.getElementById(reply.dataset.segments);
  reply.addEventListener("input", () => {
    const text = reply.value.trim();
    const length = [...text].length + (text.match(/[[\]{}\\^|~€]/g) ?? []).length;
    const segments = length <= 160 ? Math.sign(length) : Math.ceil(length / 153);
    counter.textContent = `${length} characters, ${segments} segment${segments === 1 ? "" : "s"}`;
  });
}

document.querySelector("[data-print]")?.addEventListener("click", () => window.print());
