export { ownerOf, ownerTag } from '@entropy-moe/tensor-files/node';
