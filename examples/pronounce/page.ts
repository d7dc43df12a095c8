import { ask } from '@entropy-moe/ask';

const form = document.forms[0];
const output = document.querySelector('output') as HTMLOutputElement;

form.addEventListener('submit', async (event) => {
  event.preventDefault();
  output.value = '…';
  const word = String(new FormData(form).get('word')).toLowerCase();
  output.value = await ask('model', word).catch((error: Error) => error.message);
});
