// Prints claims, and the root and the proofs of the first 1 to 40 of them. A digest is given once, and then by its number.
import { StandardMerkleTree } from "@openzeppelin/merkle-tree";

const claims = [];
for (let i = 1n; i <= 40n; i++) {
  claims.push(["0x" + (i * 0x0123456789abcdef0123456789abcdef012345n).toString(16).padStart(40, "0"), (i * 10n ** 18n).toString()]);
}
const digests = [];
function numberOf(digest) {
  const hex = digest.slice(2);
  if (!digests.includes(hex)) digests.push(hex);
  return digests.indexOf(hex);
}
const trees = claims.map((_, last) => {
  const values = claims.slice(0, last + 1);
  const tree = StandardMerkleTree.of(values, ["address", "uint256"]);
  return { root: tree.root.slice(2), proofs: values.map((_, i) => tree.getProof(i).map(numberOf)) };
});
console.log(JSON.stringify({ claims, digests, trees }));
