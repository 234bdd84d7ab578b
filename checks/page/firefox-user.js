// Runs in Firefox: opens the report in a frame, clicks its first finding, and posts what it saw.
const frame = Object.assign(document.createElement('iframe'), { src: '/report', width: 1100, height: 620 });
const until = async (condition) => {
  while (!condition()) await new Promise((resolve) => setTimeout(resolve, 20));
};
const find = (selector) => frame.contentDocument.querySelector(selector);

async function use() {
  await until(() => find('body[data-frames], .viewport.hint'));
  if (!find('canvas')) return undefined;
  const picture = probe(frame.contentDocument);
  find('.views button').click();
  await until(() => picture.digest() !== 0 && find('.findings button'));
  const [drawn, red, first] = [picture.count('any'), picture.count('red'), picture.digest()];
  find('.findings button').click();
  await until(() => picture.digest() !== first && find('.ring[data-sight=clear]'));
  return { drawn, red, flew: picture.count('any') > drawn };
}

document.body.append(frame);
const errors = [];
frame.contentWindow.addEventListener('error', ({ message }) => errors.push(message));
const picture = await Promise.race([use(), until(() => errors.length > 0)]);
await fetch('/', { method: 'POST', body: JSON.stringify({ errors, picture, text: find('header').textContent }) });
