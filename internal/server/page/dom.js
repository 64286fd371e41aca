// Small helpers for the document. Text from users or the server only ever becomes text nodes.

export const $ = id => document.getElementById(id);

// el makes an element with the given properties and children. Strings among them stay text.
export function el(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export const count = (n, noun) => `${n.toLocaleString('en')} ${noun}${n === 1 ? '' : 's'}`;

// inPageWords replaces the closing advice of a message, if it names a flag, by the control for that flag.
export function inPageWords(message) {
  return message.replace(/; [^;]*--([a-z-]+)[^;]*$/, (advice, flag) => {
    if (flag === 'column') return '; choose under each heading what it is read as';
    const label = document.querySelector(`details [name="${flag.replace('-', '_')}"]`)?.parentNode.firstChild;
    return label ? `; see “${label.data.trim()}” under “${label.parentNode.closest('details').firstElementChild.textContent}”` : advice;
  });
}

// showErrors fills a list with the API's errors, and hides it if there are none.
export function showErrors(list, errors, goTo) {
  list.hidden = errors.length === 0;
  list.replaceChildren(...errors.map(error => {
    const place = error.row && goTo ? el('button', {onclick: () => goTo(error)}, `Row ${error.row}`)
      : error.row ? `Row ${error.row}: ` : error.line ? `Line ${error.line}: ` : '';
    const message = inPageWords(error.message);
    return el('li', {}, place, message[0].toUpperCase() + message.slice(1));
  }));
}

// complain shows a failure that belongs to no cell.
export const complain = error => showErrors($('trouble'), error.errors ?? [{message: error.message}]);

// svgOf turns a chart from the server into an element.
export function svgOf(text) {
  return document.importNode(new DOMParser().parseFromString(text, 'image/svg+xml').documentElement, true);
}

// oneAtATime returns a function that runs work, or runs it once more if it is running already.
export function oneAtATime(work) {
  let running = null, again = false;
  return () => {
    again = true;
    return running ??= (async () => {
      while (again) {
        again = false;
        await work().catch(complain);
      }
      running = null;
    })();
  };
}
