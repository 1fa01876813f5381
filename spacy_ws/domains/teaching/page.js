"use strict";
// Users' text reaches the page only through textContent, so it is never markup.

const element = (id) => document.getElementById(id);
let state = null;
let queue = Promise.resolve();

// Requests go one after another. `details` is asked at their turn, so that fast keys answer
// the questions in order.
function send(action, details = () => ({})) {
  queue = queue.then(async () => {
    const given = details();
    if (!given || state?.result) return;
    try {
      const body = JSON.stringify({ ...given, pasted: element("paste").value });
      const reply = await (await fetch(action, { method: "POST", body })).json();
      element("message").textContent = reply.error ?? reply.result ?? "";
      if (!reply.error) show(reply);
    } catch {
      element("message").textContent =
        "spacy-ws has stopped. Your answers are saved: run the same command to go on.";
    }
  });
}

function make(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

function sentence({ text, focus, gaps, before, after }) {
  const characters = Array.from(text); // as offsets count code points
  const between = (start, end) => characters.slice(start, end).join("");
  const line = make("div", "after");
  [0, ...gaps].forEach((start, place) => {
    if (place) {
      const isCut = after.includes(start);
      const gap = make("button", isCut ? "gap cut" : "gap");
      gap.title = isCut ? "Join here" : "Cut here";
      gap.addEventListener("click", () => send("toggle", () => ({ text, at: start })));
      line.append(gap);
    }
    const isInFocus = focus[0] <= start && start < focus[1];
    line.append(make("span", isInFocus ? "focus" : "", between(start, gaps[place])));
  });
  const both = make("div", "sentence");
  both.lang = state.language;
  both.append(line);
  if (before.join() !== after.join()) {
    const words = before.map((end, place) => between(before[place - 1] ?? 0, end).trim());
    both.append(make("div", "before", `Before: ${words.join(" | ")}`));
  }
  return both;
}

function show(next) {
  state = next;
  const { question, changed } = state;
  const percent = (share) => `${(100 * share).toFixed(1)}%`;
  element("progress").textContent =
    `Answers: ${state.answered}. Words changed: ${percent(changed.terms)} before your answers, ` +
    `${percent(changed.now)} after.`;
  element("prompt").textContent = question ? "Is this one word?" : "There are no more questions.";
  element("word").textContent = question?.word ?? "";
  element("count").textContent = question ? `about ${question.count.toLocaleString("en")} times` : "";
  element("latest").textContent = state.latest ?? "";
  for (const id of ["yes", "no", "skip"]) element(id).disabled = !question;
  element("undo").disabled = state.latest === null;
  for (const id of ["examples", "pasted"]) element(id).replaceChildren(...state[id].map(sentence));
  for (const one of document.querySelectorAll(".text")) one.lang = state.language;
  element("work").hidden = element("finish").hidden = Boolean(state.result);
}

const answer = (value) => () =>
  send("answer", () => state?.question && { word: state.question.word, answer: value });
const actions = { yes: answer(true), no: answer(false), skip: answer(null), undo: () => send("undo") };

for (const [id, action] of Object.entries(actions)) element(id).addEventListener("click", action);
element("paste").addEventListener("input", () => send("state"));
element("finish").addEventListener("click", () => {
  element("message").textContent = "Writing the model…";
  send("finish");
});
document.addEventListener("keydown", (event) => {
  if (event.target === element("paste") || event.repeat) return;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  // An input method or a Thai layout gives another letter, so the key's place counts then.
  const letter = /^[a-z]$/i.test(event.key) ? event.key : event.code.replace(/^Key/, "");
  Object.entries(actions).find(([id]) => id[0] === letter.toLowerCase())?.[1]();
});
send("state");
