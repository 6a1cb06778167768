(** With 2-bit feedback the regret is O(ln MT), by one broker that knows neither M nor T. *)
Require Import Reals Lra Lia.
From Brokerage Require Import Statements Brokers Numbers Tree Rule Level Walk.
Open Scope R_scope.

Theorem bracket_bound : logarithmic_regret bracket 13 8 69.
Proof.
  split; [intros [[u | u high]] _; apply (inside_unit u); [apply inside_middle | apply inside_edge]|].
  intros M F T market long%le_INR. pose proof (lipschitz_ge_1 market).
  destruct (between_powers 4 (INR T)) as (K & low & high); [lra | easy |]. pose proof (two_power_pos K).
  destruct (enough_halvings (8 / 3 * M * 2 ^ K)) as (D & deep & shallow); [nra|].
  eapply Rle_trans; [apply (walk_bound market K D deep)|].
  rewrite 2!log2_mult, log2_power in shallow by lra. rewrite S_INR.
  assert (log2 (8 / 3) + log2 (8 / 3) <= INR 3) by (rewrite <- log2_mult, <- log2_power by lra; apply log2_le; lra).
  assert (INR 0 <= log2 M) by now apply log2_ge.
  assert (INR (2 * K) <= log2 (INR T)) by (apply log2_ge; rewrite pow_mult; replace (2 ^ 2) with 4; lra).
  assert (INR T * allowance K <= 4 * 7.4).
  { pose proof (scale_square K). pose proof (allowance_nonneg K).
    apply Rle_trans with (4 * 4 ^ K * allowance K); [nra | unfold allowance; lra]. }
  rewrite mult_INR in *. pose proof (pos_INR K). simpl in *. lra.
Qed.
