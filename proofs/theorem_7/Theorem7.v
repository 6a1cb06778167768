(** Theorem 7: the needle, against a randomised broker.

    [needle_bound] holds for each seed. The mean over the needles is a finite sum, so it can be taken outside the mean
    over the seeds. Then some needle is at least as bad as the average. A needle of depth T gives (T - 2)/2 >= T/4. *)
Require Import Reals Lra Lia.
From Brokerage Require Import Statements Paper Numbers Means Round Needle.
Open Scope R_scope.

Lemma some_term_reaches c g n : INR (S n) * c <= sum (S n) g -> exists k, (k <= n)%nat /\ c <= g k.
Proof.
  induction n; intros H; [exists O; simpl in H; split; [easy | lra]|].
  destruct (Rle_lt_dec c (g (S n))); [now exists (S n)|]. rewrite S_INR in H. cbn [sum] in *.
  destruct IHn as (k & ? & ?); [lra | exists k; auto].
Qed.

Lemma bounded_regret {Seed} (B : Seed -> broker) F T : (forall x, 0 <= F x <= 1) ->
  is_bounded (fun seed => regret (B seed) F T).
Proof.
  intros HF. apply (bounded_between _ 0 (INR T)). intros seed. split; [now apply regret_nonneg|].
  unfold regret. generalize (start (B seed)). induction T; intros s; [simpl; lra|].
  apply (potential_pays _ _ _ _ _ (fun _ _ => INR T)); auto.
  rewrite S_INR. unfold loss, mean. specialize (HF (post _ s)). nra.
Qed.

Lemma needle_is_lipschitz n k M : (k < 2 ^ n)%nat -> 2 ^ n <= M -> lipschitz_cdf M (needle n k).
Proof.
  intros Hk%le_INR HM. rewrite S_INR, pow_INR in Hk. replace (INR 2) with 2 in Hk by (simpl; lra).
  pose proof (pos_INR k). split; [by_cases; lra | split; [by_cases; lra|]]. intros x y _ Hxy _.
  assert (0 <= 2 ^ n * (y - x) <= M * (y - x)) by nra. by_cases; lra.
Qed.

Theorem randomised_needle n M T bound : (n <= T)%nat -> 2 ^ n <= M -> bound <= (INR n - 2) / 2 ->
  two_bit_lower_bound M T bound.
Proof.
  intros Hn HM Hbound Seed coins B HE _.
  assert (cells : S (2 ^ n - 1) = (2 ^ n)%nat) by (pose proof (Nat.pow_nonzero 2 n); lia).
  assert (Hb := fun k => bounded_regret B (needle n k) T (needle_range n k)).
  destruct (some_term_reaches bound (fun k => coins (fun seed => regret (B seed) (needle n k) T)) (2 ^ n - 1))
    as (k & Hk & bad); [|exists (needle n k); split; [apply needle_is_lipschitz; [lia|] |]; easy].
  rewrite <- (E_sum HE _ (fun seed k => regret (B seed) (needle n k) T)) by easy.
  apply (E_at_least HE); [now apply bounded_sum|]. intros seed. pose proof (needle_bound (B seed) n T Hn) as H.
  replace (sum _ _) with (sum_f_R0 (fun k => regret (B seed) (needle n k) T) (2 ^ n - 1))
    by (clear; induction (2 ^ n - 1)%nat; simpl in *; lra).
  rewrite cells, pow_INR. replace (INR 2) with 2 by (simpl; lra). pose proof (two_power_pos n).
  apply Rmult_le_reg_r with (/ 2 ^ n); [apply Rinv_0_lt_compat; lra|].
  replace (2 ^ n * bound * / 2 ^ n) with bound by (field; lra). lra.
Qed.

Theorem theorem_7_proof : theorem_7.
Proof. intros T HT%le_INR. apply (randomised_needle T); [easy | lra | simpl in HT; lra]. Qed.
