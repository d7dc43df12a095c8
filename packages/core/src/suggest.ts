// Finds the name that a user meant by one that does not exist.

/** Our names, each with what PyTorch, transformers and nanoGPT call the same thing. */
const OTHER_NAMES: Record<string, string[]> = {
  rate: ['lr', 'learning_rate', 'max_lr', 'peak_lr'],
  muonRate: ['muon_lr', 'matrix_lr'],
  rateFloor: ['min_lr', 'eta_min', 'min_lr_ratio'],
  schedule: ['scheduler', 'lr_scheduler', 'lr_scheduler_type'],
  steps: ['epochs', 'num_epochs', 'num_train_epochs', 'max_steps', 'num_steps', 'max_iters', 'iters', 'iterations'],
  warmupSteps: ['warmup', 'warmup_iters', 'warmup_ratio', 'num_warmup_steps'],
  rows: ['batch', 'batch_size', 'bs', 'micro_batch_size', 'per_device_train_batch_size'],
  rowLength: ['block_size', 'seq_len', 'seq_length', 'sequence_length', 'max_seq_len', 'context_length'],
  accumulation: ['grad_accum', 'grad_accum_steps', 'gradient_accumulation_steps', 'accumulate_grad_batches'],
  optimizer: ['optim'],
  beta1: ['betas', 'momentum', 'adam_beta1'],
  beta2: ['adam_beta2'],
  epsilon: ['eps', 'adam_epsilon'],
  clipNorm: ['clip', 'grad_clip', 'max_norm', 'max_grad_norm', 'clip_grad_norm', 'gradient_clip_val'],
  weightDecay: ['wd'],
  validateEvery: ['eval_steps', 'eval_interval', 'eval_every'],
  checkpointEvery: ['save_steps', 'save_interval', 'save_every'],
  balanceCoefficient: ['router_aux_loss_coef', 'aux_loss_coef'],
  'global.layers': ['layers', 'depth', 'n_layer', 'n_layers', 'num_layers', 'num_hidden_layers'],
  'global.width': ['width', 'dim', 'd_model', 'n_embd', 'hidden_size'],
  'global.heads': ['heads', 'n_head', 'n_heads', 'nhead', 'num_heads', 'num_attention_heads'],
  'global.kvHeads': ['n_kv_heads', 'num_key_value_heads'],
  'global.ffnWidth': ['d_ff', 'dim_feedforward', 'intermediate_size'],
  'moe.experts': ['n_experts', 'num_experts', 'num_local_experts'],
  'moe.topK': ['num_experts_per_tok'],
  maxBytes: ['max_tokens', 'max_new_tokens', 'max_length'],
  temperature: ['temp'],
};

/** Makes `top_k`, `top-k` and `topK` one name. */
const plain = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

/** The known name that `name` misspells or is another library's word for, if there is one. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  const given = plain(name);
  const translated = Object.entries(OTHER_NAMES).find(
    ([ours, others]) => known.includes(ours) && others.some((other) => plain(other) === given),
  );
  if (translated) return translated[0];
  const distance = (candidate: string): number => {
    const forms = [candidate, candidate.slice(candidate.lastIndexOf('.') + 1)];
    return Math.min(...forms.map((form) => editDistance(given, plain(form))));
  };
  const nearest = known.toSorted((a, b) => distance(a) - distance(b)).at(0);
  return nearest !== undefined && distance(nearest) <= Math.min(3, given.length / 2) ? nearest : undefined;
}
