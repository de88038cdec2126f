const form = document.getElementById("send");
const thread = document.getElementById("thread");
const buttons = document.getElementById("buttons");
let lastSeen = 0;
let queue = Promise.resolve(); // one request at a time, so that texts keep their order

function show(sender, text) {
  const item = document.createElement("li");
  const bubble = item.appendChild(document.createElement("span"));
  item.className = sender === "farmer" ? "ours" : "theirs";
  bubble.className = `bubble ${sender}`;
  for (const part of text.split(/(http:\/\/127\.0\.0\.1:\d+\/r\/\w+)/)) {
    const isLink = sender === "bot" && part.startsWith("http://127.0.0.1:");
    bubble.append(isLink ? Object.assign(document.createElement("a"), { href: part, text: part }) : part);
  }
  thread.append(item);
}

function offer({ label, text }) {
  const button = Object.assign(document.createElement("button"), { className: "quiet", textContent: label });
  button.dataset.text = text;
  return button;
}

async function exchange(text) {
  const body = new FormData(form);
  body.set("text", text);
  const response = await fetch(`${form.action}?after=${lastSeen}`, text ? { method: "POST", body } : {});
  const answer = await response.json();
  if (answer.farewell) {
    thread.replaceChildren();
    show("bot", answer.farewell);
  }
  for (const message of answer.messages) {
    show(message.sender, message.text);
    lastSeen = message.id;
  }
  if (answer.buttons) buttons.replaceChildren(...answer.buttons.map(offer));
  if (answer.messages.length) thread.scrollTop = thread.scrollHeight;
}

function send(text) {
  const trouble = document.getElementById("trouble");
  queue = queue.then(() => exchange(text)).then(
    () => { if (text) trouble.hidden = true; },
    () => { if (text) { trouble.hidden = false; form.text.value ||= text; } },
  );
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  send(form.text.value);
  form.text.value = "";
});
document.addEventListener("click", ({ target }) => {
  if (target.dataset.text) send(target.dataset.text);
});
send("");
setInterval(() => send(""), 1500);
