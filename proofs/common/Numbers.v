(** Finite sums, powers and logarithms. *)
Require Import Reals ZArith Lra Lia.
From Brokerage Require Import Statements.
Open Scope R_scope.

Ltac without_abs := unfold Rabs in *; repeat destruct Rcase_abs.

(** Over k < n. *)
Fixpoint sum (n : nat) (g : nat -> R) : R := match n with O => 0 | S k => sum k g + g k end.

Lemma sum_le n g h : (forall k, (k < n)%nat -> g k <= h k) -> sum n g <= sum n h.
Proof. induction n; simpl; intros H; [lra | apply Rplus_le_compat; auto]. Qed.

Lemma sum_plus n g h : sum n (fun k => g k + h k) = sum n g + sum n h.
Proof. induction n; simpl; lra. Qed.

Lemma sum_scale n c g : sum n (fun k => c * g k) = c * sum n g.
Proof. induction n; simpl; nra. Qed.

Lemma sum_constant n c : sum n (fun _ => c) = INR n * c.
Proof. induction n; [simpl | rewrite S_INR; simpl]; lra. Qed.

Lemma sum_nonneg n g : (forall k, 0 <= g k) -> 0 <= sum n g.
Proof. intros H; induction n; simpl; [|specialize (H n)]; lra. Qed.

Lemma term_le_sum n g k : (forall k, 0 <= g k) -> (k < n)%nat -> g k <= sum n g.
Proof.
  intros H; induction 1 as [|n]; simpl; [pose proof (sum_nonneg k g H) | specialize (H n)]; lra.
Qed.

Lemma sum_ext n g h : (forall k, g k = h k) -> sum n g = sum n h.
Proof. intros H. induction n; simpl; congruence. Qed.

Lemma sum_first n g : sum (S n) g = g O + sum n (fun k => g (S k)).
Proof. induction n; simpl in *; lra. Qed.

Lemma sum_further g c m n : (m <= n)%nat -> (forall k, (m <= k < n)%nat -> c <= g k) ->
  sum m g + (INR n - INR m) * c <= sum n g.
Proof.
  induction 1 as [|n Hn IH]; intros H; [lra|]. rewrite S_INR. simpl.
  specialize (IH ltac:(intros; apply H; lia)). specialize (H n ltac:(lia)). lra.
Qed.

Lemma exp_le x y : x <= y -> exp x <= exp y.
Proof. intros [H | ->]; [left; now apply exp_increasing | lra]. Qed.

Lemma exp_ge_1 x : 0 <= x -> 1 <= exp x.
Proof. rewrite <- exp_0. apply exp_le. Qed.

Lemma exp_times n x : exp (INR n * x) = exp x ^ n.
Proof. rewrite <- Rpower_pow by apply exp_pos. unfold Rpower. now rewrite ln_exp. Qed.

Lemma power_le_exp n x : -1 <= x -> (1 + x) ^ n <= exp (INR n * x).
Proof. intros. rewrite exp_times. apply pow_incr. pose proof (exp_ineq1_le x). lra. Qed.

Lemma bernoulli n x : x <= 1 -> 1 - INR n * x <= (1 - x) ^ n.
Proof. intros. induction n; [simpl; lra|]. rewrite S_INR. simpl. pose proof (pos_INR n). nra. Qed.

Lemma ln_le x y : 0 < x -> x <= y -> ln x <= ln y.
Proof. intros Hx [H | ->]; [left; now apply ln_increasing | lra]. Qed.

Lemma ln_2_small : ln 2 <= 0.9.
Proof.
  pose proof (power_le_exp 2 0.45) as H. replace (INR 2 * 0.45) with 0.9 in H by (simpl; lra).
  rewrite <- (ln_exp 0.9). apply ln_le; lra.
Qed.

Lemma two_power_pos n : 1 <= 2 ^ n.
Proof. apply pow_R1_Rle; lra. Qed.

Lemma between_powers b x : 2 <= b -> 1 <= x -> exists n, b ^ n <= x < b * b ^ n.
Proof.
  intros Hb Hx. destruct (archimed x) as [Hn _].
  rewrite <- (Z2Nat.id (up x)), <- INR_IZR_INZ in Hn by (apply le_IZR; lra). set (n := Z.to_nat _) in Hn. clearbody n.
  assert (H : x < b ^ n).
  { enough (INR n + 1 <= b ^ n) by lra. clear Hn.
    induction n; [simpl; lra|]. rewrite S_INR; simpl. pose proof (pos_INR n). nra. }
  clear Hn. induction n; simpl in H; [lra|]. destruct (Rlt_le_dec x (b ^ n)); eauto.
Qed.

Lemma log2_le x y : 0 < x -> x <= y -> log2 x <= log2 y.
Proof.
  intros Hx [H | ->]; [|lra]. pose proof ln_lt_2.
  left. apply Rmult_lt_compat_r; [apply Rinv_0_lt_compat; lra | now apply ln_increasing].
Qed.

Lemma log2_mult x y : 0 < x -> 0 < y -> log2 (x * y) = log2 x + log2 y.
Proof. intros. unfold log2. rewrite ln_mult; lra. Qed.

Lemma log2_power n : log2 (2 ^ n) = INR n.
Proof. pose proof ln_lt_2. unfold log2. rewrite ln_pow by lra. field; lra. Qed.

Lemma log2_ge n x : 2 ^ n <= x -> INR n <= log2 x.
Proof. intros. pose proof (two_power_pos n). rewrite <- log2_power. apply log2_le; lra. Qed.

Lemma enough_halvings x : 1 <= x -> exists n, x <= 2 ^ n /\ INR n <= log2 x + 1.
Proof.
  intros. destruct (between_powers 2 x) as [n [Hn%log2_ge ?]]; try lra.
  exists (S n). rewrite S_INR. simpl. lra.
Qed.
