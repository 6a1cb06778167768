(** Theorem 1.

    After t rounds there are n = 2t valuations. Let x be the price with F(x) = 1/2 + a. A median of the sample lies
    above x only if at least half of the sample does, and likewise below. So by Hoeffding's inequality s = 2n (F -
    1/2)^2, taken at that median, exceeds k with a chance of at most 2 exp (-k). Its mean is therefore at most 3, which
    is less than PI. By Lemma 1 the round loses s/n, and the harmonic sum gives the logarithm. *)
Require Import Reals Lra Lia List.
From Brokerage Require Import Paper Numbers Means Laws Samples Totals MedianLemma Chernoff Medians.
Open Scope R_scope.

Lemma layers s K : Rmin s (INR K) <= sum K (fun k => 1 - le1 s (INR k)).
Proof. induction K; [simpl | rewrite S_INR; cbn [sum]; set (earlier := sum _ _) in *]; by_order; lra. Qed.

Lemma mean_by_tails {A} {E : mean_on A} (HE : is_mean E) s K : (forall x, 0 <= s x <= INR K) ->
  (forall k, E (fun x => 1 - le1 (s x) (INR k)) <= 2 * exp (- INR k)) -> E s <= 3.
Proof.
  intros range tails. apply Rle_trans with (E (fun x => sum (S K) (fun k => 1 - le1 (s x) (INR k)))).
  - apply (E_le HE); [exact (bounded_between _ _ _ range) | bounded|]. intros x.
    rewrite <- (Rmin_left (s x) (INR (S K))) at 1; [apply layers|]. specialize (range x). rewrite S_INR. lra.
  - rewrite (E_sum HE) by (intros; bounded). clear range. pose proof (exp_pos (- INR K)).
    apply Rle_trans with (3 - 2 * exp (- INR K)); [clear H | lra]. induction K.
    + simpl. rewrite Ropp_0, exp_0. enough (E (fun x => 1 - le1 (s x) 0) <= 1) by lra.
      apply (E_at_most HE); [bounded|]. intros. by_order; lra.
    + change (sum (S ?n) ?g) with (sum n g + g n) at 1. specialize (tails (S K)).
      replace (- INR K) with (- INR (S K) + 1) in IHK by (rewrite S_INR; ring). rewrite exp_plus in IHK.
      pose proof (exp_ineq1_le 1). pose proof (exp_pos (- INR (S K))). cbv beta. nra.
Qed.

Section Rounds.
  Context {E : mean_on R} (law : is_law E) (continuous : continuity (cdf E)) (B : strategy) (median : follows_median B).
  Let HE := law_is_mean E law.

  Lemma quantile_exists y : 0 <= y <= 1 -> exists x, cdf E x = y.
  Proof.
    intros Hy. pose proof law as (_ & at_0 & at_1 & _). rewrite (no_atom HE 0 (continuous 0)) in at_0.
    destruct (IVT_cor (fun x => cdf E x - y) 0 1) as [x Hx]; [|lra | nra | exists x; lra].
    apply continuity_minus; [easy | now apply continuity_const].
  Qed.

  Lemma median_strays a t : 0 <= a -> (0 < t)%nat ->
    histories E t (fun past => 1 - le1 ((cdf E (B past) - 1 / 2) ^ 2) (a ^ 2)) <= 2 * exp (- (2 * INR (2 * t) * a ^ 2)).
  Proof.
    intros Ha Ht. set (n := (2 * t)%nat). assert (Hn : (0 < n)%nat) by lia. destruct (Rle_lt_dec (1 / 2) a).
    { apply (E_at_most (histories_is_mean HE t)); [bounded|]. intros past. pose proof (cdf_range HE (B past)).
      pose proof (exp_pos (- (2 * INR n * a ^ 2))). set (f := cdf E _) in *. by_order; nra. }
    destruct (quantile_exists (1 / 2 - a)) as [low Hlow], (quantile_exists (1 / 2 + a)) as [high Hhigh]; try lra.
    pose proof (hoeffding_share HE (fun v => le1 v low) a n ltac:(intros; by_order; lra) Ha Hn) as left.
    pose proof (hoeffding_share HE (fun v => 1 - le1 v high) a n ltac:(intros; by_order; lra) Ha Hn) as right.
    replace (E _ + a) with (1 / 2) in left by (fold (cdf E low); lra).
    replace (E _ + a) with (1 / 2) in right by (linearity HE; fold (cdf E high); lra).
    eapply Rle_trans; [|replace (2 * exp _) with (exp (- (2 * INR n * a ^ 2)) + exp (- (2 * INR n * a ^ 2))) by ring;
                         exact (Rplus_le_compat _ _ _ _ left right)].
    rewrite <- (E_plus (draws_is_mean HE n)) by bounded. unfold n at 1. rewrite <- histories_as_draws.
    apply (histories_le HE); try bounded. intros past length_t. clear left right.
    specialize (median past ltac:(intros ->; simpl in *; lia)). rewrite empirical_as_average, length_t in median.
    fold n in median. pose proof (average_is_mean n (sample_of past) Hn) as Hxs. set (sample := average n _) in *.
    linearity Hxs. fold (cdf sample low) (cdf sample high).
    pose proof (cdf_rises HE low (B past)). pose proof (cdf_rises Hxs (B past) low).
    pose proof (cdf_rises HE (B past) high). pose proof (cdf_le_below Hxs high (B past)).
    set (f := cdf E (B past)) in *. set (l := cdf sample low) in *. set (h := cdf sample high) in *.
    by_order; try lra. assert (1 / 2 - a <= f <= 1 / 2 + a) by lra. nra.
  Qed.

  Lemma round_loss_by_lemma_1 q t : round_loss E B q t <= histories E t (fun past => 2 * (cdf E (B past) - 1 / 2) ^ 2).
  Proof.
    apply (histories_le HE); try bounded. intros past _. pose proof (pow2_ge_0 (1 / 2 - cdf E q)).
    destruct (lemma_1_proof E q law continuous) as [_ ?], (lemma_1_proof E (B past) law continuous) as [_ ?]. lra.
  Qed.

  Lemma first_round q : round_loss E B q 0 <= 1 / 2.
  Proof. pose proof (round_loss_by_lemma_1 q 0). pose proof (cdf_range HE (B nil)). simpl in *. nra. Qed.

  Lemma later_round q t : (0 < t)%nat -> round_loss E B q t * INR t <= 3 / 2.
  Proof.
    intros Ht. pose proof (lt_0_INR t Ht). pose proof (round_loss_by_lemma_1 q t).
    assert (size : INR (2 * t) = 2 * INR t) by (rewrite mult_INR; simpl; lra).
    enough (K : histories E t (fun past => 2 * INR t * (2 * (cdf E (B past) - 1 / 2) ^ 2)) <= 3)
      by (rewrite (E_scale (histories_is_mean HE t)) in K by bounded; nra).
    apply (mean_by_tails (histories_is_mean HE t) _ t).
    - intros past. pose proof (cdf_range HE (B past)). pose proof (pow2_ge_0 (cdf E (B past) - 1 / 2)).
      assert ((cdf E (B past) - 1 / 2) ^ 2 <= 1 / 4) by nra. nra.
    - intros k. set (a := sqrt (INR k / (4 * INR t))). replace (INR k) with (2 * INR (2 * t) * a ^ 2).
      + erewrite E_ext; [apply median_strays; [apply sqrt_pos | easy]|]. intros past. rewrite size. fold a.
        cbv beta. generalize ((cdf E (B past) - 1 / 2) ^ 2) (a ^ 2). intros. by_order; nra.
      + unfold a. rewrite pow2_sqrt, size; [field; lra|].
        apply Rmult_le_pos; [apply pos_INR | left; apply Rinv_0_lt_compat; lra].
  Qed.
End Rounds.

Lemma ln_step x : 0 < x -> 1 <= (x + 1) * (ln (x + 1) - ln x).
Proof.
  intros Hx. pose proof (exp_ineq1_le (ln x + - ln (x + 1))) as H. rewrite exp_plus, exp_Ropp, 2!exp_ln in H by lra.
  apply (Rmult_le_compat_l (x + 1)) in H; [|lra]. replace (_ * (x * _)) with x in H by (field; lra). lra.
Qed.

Theorem theorem_1_proof : theorem_1.
Proof.
  split; [exact median_strategy_exists|]. intros E B q [|[|T]] law continuous median HT; try lia. clear HT.
  rewrite (regret_by_rounds (law_is_mean E law)). replace (_ - 1) with (INR (S T)) by (rewrite (S_INR (S T)); ring).
  pose proof (later_round law continuous B median q) as later.
  apply Rle_trans with (1 / 2 + 3 / 2 * (1 + ln (INR (S T)))).
  - induction T.
    + pose proof (first_round law continuous B q). specialize (later 1%nat (le_n 1)). simpl in *. rewrite ln_1. lra.
    + change (sum (S ?n) ?g) with (sum n g + g n) at 1. specialize (later (S (S T)) (Nat.lt_0_succ _)).
      rewrite (S_INR (S T)) in *. pose proof (lt_0_INR _ (Nat.lt_0_succ T)) as H. pose proof (ln_step _ H).
      enough (round_loss E B q (S (S T)) <= 3 / 2 * (ln (INR (S T) + 1) - ln (INR (S T)))) by lra.
      apply Rmult_le_reg_r with (INR (S T) + 1); lra.
  - pose proof PI2_3_2. pose proof (ln_le 1 (INR (S T))) as H1. rewrite ln_1 in H1.
    assert (0 <= ln (INR (S T))) by (apply H1; [|rewrite S_INR; pose proof (pos_INR T)]; lra). nra.
Qed.
