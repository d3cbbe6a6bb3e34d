// What the panel shows while the server cannot give it a page.

export const NOTICE_COMMANDS = ["gramlens.restart", "gramlens.showLog"];

const REMEDIES =
  '<p><a href="command:gramlens.restart">Try again</a> · <a href="command:gramlens.showLog">Show the log</a></p>';

export function noticePage(text: string, isFault: boolean): string {
  const escaped = text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="default-src 'none'"></head>
<body><p role="status">${escaped}</p>${isFault ? REMEDIES : ""}</body>
</html>`;
}
