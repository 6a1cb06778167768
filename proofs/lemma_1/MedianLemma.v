(** The chance of a trade, and Lemma 1.

    Two traders fail to trade just when both are below the price, or both above it. They are independent, so those
    chances are squares. If the cdf is continuous, no mass sits at the price, and the two masses add up to 1. *)
Require Import Reals Lra.
From Brokerage Require Import Paper Numbers Means Laws.
Open Scope R_scope.

Lemma trade_chance_is_psi {E} (HE : is_mean E) p : trade_chance E p = psi E p.
Proof.
  unfold trade_chance, psi.
  rewrite (E_ext _ (fun v => 1 - (1 - le1 p v) * below E p - (1 - le1 v p) * (1 - cdf E p))).
  - linearity HE. unfold below, cdf. ring.
  - intros v. rewrite (E_ext _ (fun w => 1 - (1 - le1 p v) * (1 - le1 p w) - (1 - le1 v p) * (1 - le1 w p))).
    + now linearity HE.
    + intros w. by_order; lra.
Qed.

Lemma no_atom {E} (HE : is_mean E) p : continuity_pt (cdf E) p -> below E p = cdf E p.
Proof.
  intros C. apply Rle_antisym; [apply (below_le_cdf HE); lra|]. apply Rnot_lt_le. intros gap.
  destruct (C (cdf E p - below E p)) as (d & Hd & near); [lra|].
  pose proof (cdf_le_below HE (p - d / 2) p). specialize (near (p - d / 2)).
  unfold D_x, no_cond in near. simpl in near. unfold R_dist in near. without_abs; lra.
Qed.

Theorem psi_is_the_trade_chance_proof : psi_is_the_trade_chance.
Proof. intros E p [HE _]. now apply trade_chance_is_psi. Qed.

Theorem lemma_1_proof : lemma_1.
Proof. intros E p [HE _] C. rewrite (trade_chance_is_psi HE). unfold psi. rewrite (no_atom HE p (C p)). lra. Qed.
