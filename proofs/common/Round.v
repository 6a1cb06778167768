(** The mean over one round, and the lemma that stands in for Wald's identity and Ville's inequality. *)
Require Import Reals Lra Lia.
From Brokerage Require Import Statements Numbers.
Open Scope R_scope.

(** Each bit is 1 with chance f. *)
Definition mean (f : R) (g : bool -> bool -> R) : R :=
  f * f * g true true + f * (1 - f) * (g true false + g false true) + (1 - f) * (1 - f) * g false false.

Lemma mean_le f g h : 0 <= f <= 1 -> (forall a b, g a b <= h a b) -> mean f g <= mean f h.
Proof.
  intros Hf H. unfold mean.
  repeat apply Rplus_le_compat; (apply Rmult_le_compat_l; [nra|]); auto using Rplus_le_compat.
Qed.

Lemma mean_sum f n g : mean f (fun a b => sum n (g a b)) = sum n (fun k => mean f (fun a b => g a b k)).
Proof. induction n; simpl; [|rewrite <- IHn]; unfold mean; ring. Qed.

Lemma loss_square f : loss f = (2 * f - 1) ^ 2 / 2.
Proof. unfold loss. field. Qed.

Lemma loss_nonneg f : 0 <= loss f.
Proof. rewrite loss_square. pose proof (pow2_ge_0 (2 * f - 1)). lra. Qed.

Lemma loss_le f a : Rabs (2 * f - 1) <= a -> loss f <= a * a / 2.
Proof. rewrite loss_square. intros. without_abs; nra. Qed.

Lemma regret_step B F s n : regret_from B F s (S n)
  = loss (F (post B s)) + mean (F (post B s)) (fun a b => regret_from B F (observe B s a b) n).
Proof. unfold mean. simpl. ring. Qed.

(** A potential that pays for a round's loss, and bounds the regret after the round, bounds the regret before it. *)
Lemma potential_pays B F s n before after : let f := F (post B s) in
  0 <= f <= 1 -> (forall a b, regret_from B F (observe B s a b) n <= after a b) ->
  loss f + mean f after <= before -> regret_from B F s (S n) <= before.
Proof. intros f Hf H%(mean_le f); [|easy]. rewrite regret_step. fold f. lra. Qed.

Lemma regret_nonneg B F : (forall x, 0 <= F x <= 1) -> forall n s, 0 <= regret_from B F s n.
Proof.
  intros HF. induction n; intros s; [simpl; lra|]. rewrite regret_step.
  apply Rplus_le_le_0_compat; [apply loss_nonneg|].
  apply Rle_trans with (mean (F (post B s)) (fun _ _ => 0)); [unfold mean; lra | now apply mean_le].
Qed.
