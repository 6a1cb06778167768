(** Theorem 6 with the corrected Psi, without the inequality of Dvoretzky, Kiefer and Wolfowitz.

    Write L and R for the masses below and above a price, so that Psi = 1 - L^2 - R^2. The broker's price scores at
    least as well on the sample as any fixed price q. So a round loses at most what the sample underrates q by, plus
    what it overrates the broker's price by. On n values the first has a mean of at most 1/(2n), being two variances.
    The second has a mean of at most 4/sqrt (3n) for each of L and R, whatever the price: see Tails.v. With n = 2t,
    round t + 1 so loses at most 3.4/sqrt t; up to t = 9 that holds because no round loses more than 1. The sum is at
    most 6.8 sqrt (T - 1), and 6.8 < 4 sqrt PI. *)
Require Import Reals Lra Lia List.
From Brokerage Require Import Paper Numbers Means Laws Samples Totals Maximisers MedianLemma Tails.
Open Scope R_scope.

Section Sides.
  Context {E : mean_on R} (HE : is_mean E).

  Lemma mass_above p : E (tail id p) = 1 - cdf E p.
  Proof. unfold tail. now linearity HE. Qed.

  Lemma mass_below p : E (tail Ropp (- p)) = below E p.
  Proof. rewrite (below_as_mean HE). apply E_ext. intros v. unfold tail. by_order; lra. Qed.

  Lemma psi_by_tails p : psi E p = 1 - E (tail Ropp (- p)) ^ 2 - E (tail id p) ^ 2.
  Proof. now rewrite mass_above, mass_below. Qed.

  Lemma tail_variance place p n : (0 < n)%nat ->
    draws E n (fun xs => average n xs (tail place p) ^ 2) <= E (tail place p) ^ 2 + / 4 / INR n.
  Proof.
    intros Hn. rewrite (square_of_average HE) by auto with means.
    rewrite (E_ext (fun v => tail place p v ^ 2) (tail place p)) by (intros; unfold tail; by_order; lra).
    pose proof (Rinv_0_lt_compat _ (lt_0_INR _ Hn)). pose proof (pow2_ge_0 (E (tail place p) - / 2)). nra.
  Qed.
End Sides.

Lemma law_has_tails E : is_law E -> has_tails E id /\ has_tails E Ropp.
Proof.
  intros (HE & at_0 & at_1 & continuous). repeat split.
  - exists 1. rewrite (mass_above HE). lra.
  - intros p e He. destruct (continuous p e He) as (d & Hd & _ & near). exists d. split; [easy|].
    pose proof (below_le_cdf HE (p - d) (p - d)). rewrite (mass_above HE). unfold below, id in *. lra.
  - exists (- 0). rewrite (mass_below HE). lra.
  - intros p e He. destruct (continuous (- p) e He) as (d & Hd & near & _). exists d. split; [easy|].
    pose proof (below_le_cdf HE (- p + d) (- p + d)). replace (p - d) with (- (- p + d)) by ring.
    rewrite (mass_below HE), (E_ext _ (fun v => le1 v (- p))) by (intros; by_order; lra). unfold cdf in *. lra.
Qed.

Lemma loss_of_a_round E B q t s e : is_law E -> maximises psi B -> (0 < t)%nat ->
  0 <= s -> 1 <= 3 * INR (2 * t) * s ^ 2 -> 0 < e -> round_loss E B q t <= 8 * s + 4 * e + / 2 / INR (2 * t).
Proof.
  intros law best Ht Hs enough He. pose proof (law_is_mean E law) as HE. destruct (law_has_tails E law) as [up down].
  set (n := (2 * t)%nat) in *. assert (Hn : (0 < n)%nat) by lia.
  destruct (tails_bound HE id up n s e) as (U & HU & small_U & covers_U); auto.
  destruct (tails_bound HE Ropp down n s e) as (D & HD & small_D & covers_D); auto.
  set (most xs := psi E q - 1 + average n xs (tail Ropp (- q)) ^ 2 + average n xs (tail id q) ^ 2 + U xs + D xs).
  apply Rle_trans with (histories E t (fun past => most (sample_of past))).
  - apply (histories_le HE); [bounded | unfold most; bounded|]. intros past length_t.
    specialize (best past q ltac:(intros ->; simpl in *; lia)). rewrite empirical_as_average, length_t in best.
    fold n in best. rewrite 2!(psi_by_tails (average_is_mean n _ Hn)) in best.
    specialize (covers_U (B past) (sample_of past)). specialize (covers_D (- B past) (sample_of past)).
    rewrite 2!(trade_chance_is_psi HE), (psi_by_tails HE (B past)). unfold most. lra.
  - rewrite histories_as_draws. fold n. unfold most. linearity (draws_is_mean HE n). rewrite (psi_by_tails HE).
    pose proof (tail_variance HE id q n Hn). pose proof (tail_variance HE Ropp (- q) n Hn).
    change (fun xs => U xs) with U. change (fun xs => D xs) with D. lra.
Qed.

Lemma loss_by_root E B q t : is_law E -> maximises psi B -> (0 < t)%nat -> round_loss E B q t * sqrt (INR t) <= 3.4.
Proof.
  intros law best Ht. pose proof (sqrt_sqrt _ (pos_INR t)) as square. pose proof (sqrt_lt_R0 _ (lt_0_INR _ Ht)) as Hr.
  set (r := sqrt (INR t)) in *. pose proof (round_loss_le_1 (law_is_mean E law) B q t).
  destruct (Rle_lt_dec r 3); [nra|]. assert (0 < / r < / 3) by (split; [auto with real | apply Rinv_lt_contravar; lra]).
  assert (size : INR (2 * t) = 2 * r * r) by (rewrite mult_INR; simpl; lra).
  apply Rle_trans with ((8 * (0.41 / r) + 4 * (0.001 / r) + / 2 / INR (2 * t)) * r).
  - apply Rmult_le_compat_r; [lra|]. apply loss_of_a_round; auto; try lra.
    replace (3 * _ * _) with (6 * 0.41 ^ 2) by (rewrite size; field; lra). lra.
  - replace (_ * r) with (8 * 0.41 + 4 * 0.001 + / r / 4) by (rewrite size; field; lra). lra.
Qed.

Theorem theorem_6_proof : theorem_6.
Proof.
  split; [exact (maximiser_exists (fun low upto => 1 - low ^ 2 - (1 - upto) ^ 2))|].
  intros E B q [|T] law best HT; [lia | clear HT]. pose proof (law_is_mean E law) as HE.
  rewrite (regret_by_rounds HE). unfold theorem_6_bound. replace (INR (S T) - 1) with (INR T) by (rewrite S_INR; ring).
  apply Rle_trans with (1 + 6.8 * sqrt (INR T)).
  - induction T; [simpl; rewrite sqrt_0; pose proof (round_loss_le_1 HE B q 0); lra|].
    pose proof (loss_by_root E B q (S T) law best (Nat.lt_0_succ T)). change (sum (S ?n) ?g) with (sum n g + g n) at 1.
    pose proof (sqrt_sqrt _ (pos_INR T)). pose proof (sqrt_sqrt _ (pos_INR (S T))). pose proof (S_INR T).
    pose proof (sqrt_lt_R0 _ (lt_0_INR _ (Nat.lt_0_succ T))). pose proof (pow2_ge_0 (sqrt (INR (S T)) - sqrt (INR T))).
    enough (round_loss E B q (S T) <= 6.8 * (sqrt (INR (S T)) - sqrt (INR T))) by lra.
    apply Rmult_le_reg_r with (sqrt (INR (S T))); lra.
  - pose proof PI2_3_2. pose proof (sqrt_sqrt PI ltac:(lra)). pose proof (sqrt_pos PI). pose proof (sqrt_pos (INR T)).
    assert (1.7 <= sqrt PI) by nra. nra.
Qed.
