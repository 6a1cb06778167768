(** Theorem 6 fails with the printed Psi.

    On two atoms, 2/5 at 0 and 3/5 at 1, every price but 1 loses at least 1/5. If a share z >= 0.39 of the sample is at
    0, the printed formula scores the price 0 with 2z - z^2, and the price 1 with only 1 - z. By Chebyshev's inequality
    that happens at least half the time from round 2401 on. So 40,000 rounds lose over 3700, against a bound of 3201
    or less. *)
Require Import Reals ZArith Lra Lia List FunctionalExtensionality.
From Brokerage Require Import Paper Numbers Means Laws Samples Totals Atoms Maximisers MedianLemma.
Import ListNotations.
Open Scope R_scope.

Lemma two_atoms_is_mean : is_mean two_atoms.
Proof.
  replace two_atoms with (mix (2 / 5) (point 0) (point 1)); [apply mix_is_mean; auto with means; lra|].
  extensionality f. unfold two_atoms, mix, point. field.
Qed.

Lemma two_atoms_lives_on : lives_on [0; 1] two_atoms.
Proof. intros f g H. unfold two_atoms. rewrite 2!H; simpl; auto. Qed.

Definition shortfall (p : R) : R := trade_chance two_atoms 1 - trade_chance two_atoms p.

Lemma loss_off_1 p : 0 <= shortfall p /\ (p <> 1 -> 1 / 5 <= shortfall p).
Proof.
  unfold shortfall. rewrite 2!(trade_chance_is_psi two_atoms_is_mean). unfold psi, below, cdf, two_atoms, le1, leb.
  repeat (destruct Rle_dec; try (exfalso; lra)); lra.
Qed.

Lemma prefers_0 {E} (HE : is_mean E) : lives_on [0; 1] E -> 0.39 <= cdf E 0 -> printed_psi E 1 < printed_psi E 0.
Proof.
  intros on heavy. destruct (law_on_atoms _ E HE on ltac:(simpl; intuition lra)) as (_ & at_0 & at_1 & _).
  assert (same : below E 1 = cdf E 0) by (rewrite (below_as_mean HE); apply on; simpl; intros; by_order; intuition lra).
  pose proof (cdf_range HE 0). unfold printed_psi. rewrite at_0, at_1, same. nra.
Qed.

Lemma late_round B t : maximises printed_psi B -> 2400 <= INR t -> 1 / 10 <= round_loss two_atoms B 1 t.
Proof.
  intros best late. pose proof two_atoms_is_mean as HE. set (n := (2 * t)%nat).
  assert (size : INR n = 2 * INR t) by (unfold n; rewrite mult_INR; simpl; lra).
  assert (Hn : (0 < n)%nat) by (apply INR_lt; simpl; lra).
  set (least xs := 1 / 5 - 2000 * average n xs (fun v => le1 v 0 - 2 / 5) ^ 2).
  apply Rle_trans with (histories two_atoms t (fun past => least (sample_of past))).
  - rewrite histories_as_draws. fold n. unfold least. linearity (draws_is_mean HE n).
    rewrite (square_of_average HE) by (easy || bounded).
    assert (/ INR n <= / 4800) by (apply Rinv_le_contravar; lra). unfold two_atoms. by_order; lra.
  - apply (histories_le_on [0; 1]); auto using two_atoms_lives_on; [unfold least; bounded | bounded|].
    intros past length_t on. assert (nonempty : past <> []) by (intros ->; simpl in *; lia).
    pose proof (empirical_is_mean past nonempty) as Hpast. unfold least, n.
    rewrite <- length_t, <- empirical_as_average. linearity Hpast. fold (cdf (empirical past) 0) (shortfall (B past)).
    destruct (loss_off_1 (B past)) as [nonneg off]. pose proof (pow2_ge_0 (cdf (empirical past) 0 - 2 / 5)).
    destruct (Rle_lt_dec 0.39 (cdf (empirical past) 0)) as [heavy | light]; [|nra].
    enough (B past <> 1) by lra. intros posts_1. specialize (best past 0 nonempty). rewrite posts_1 in best.
    apply (Rle_not_lt _ _ best), (prefers_0 Hpast); [|easy]. intros f g same. apply empirical_lives_on. auto.
Qed.

Theorem theorem_6_as_printed_fails_proof : theorem_6_as_printed_fails.
Proof.
  pose proof two_atoms_is_mean as HE.
  split; [apply (law_on_atoms _ _ HE two_atoms_lives_on); simpl; intuition lra | split].
  { exact (maximiser_exists (fun low upto => 2 * upto * (1 - upto) + upto * (upto - low))). }
  intros B best. assert (nonneg : forall t, 0 <= round_loss two_atoms B 1 t).
  { intros t. apply (E_at_least (histories_is_mean HE t)); [bounded|]. intros. apply loss_off_1. }
  assert (linear : forall T, (INR T - 2401) / 10 <= sum T (round_loss two_atoms B 1)).
  { induction T; [simpl; lra|]. pose proof (sum_nonneg (S T) _ nonneg). pose proof (late_round B T best).
    rewrite S_INR. cbn [sum] in *. lra. }
  assert (exists T, INR T = 40000) as [T HT] by (exists (Z.to_nat 40000); now rewrite INR_IZR_INZ, Z2Nat.id).
  exists T. split; [apply INR_le; simpl; lra|]. rewrite (regret_by_rounds HE). specialize (linear T).
  unfold theorem_6_bound. rewrite HT in *. pose proof PI_4. pose proof PI_RGT_0.
  pose proof (sqrt_pos PI). pose proof (sqrt_sqrt PI ltac:(lra)). assert (sqrt PI <= 2) by nra.
  pose proof (sqrt_pos (40000 - 1)). pose proof (sqrt_sqrt (40000 - 1) ltac:(lra)).
  assert (sqrt (40000 - 1) <= 200) by nra. nra.
Qed.
