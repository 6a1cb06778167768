(** The core of Theorems 4 and 7. A price tells apart only the cells to its left from those to its right. *)
Require Import Reals Lra Lia.
From Brokerage Require Import Statements Numbers Round.
Open Scope R_scope.

Definition is (x y : R) : R := if Req_EM_T x y then 1 else 0.

Ltac by_cases := unfold is, needle, Rmax, Rmin; repeat destruct Rle_dec; repeat destruct Req_EM_T.

Lemma needle_range n k x : 0 <= needle n k x <= 1.
Proof. by_cases; lra. Qed.

(** A price lies strictly inside one cell at most. *)
Lemma one_cell_is_hit n p cells : sum cells (fun k => 1 - is (needle n k p) 0 - is (needle n k p) 1) <= 1.
Proof.
  set (hit k := _ - _ - _). enough (sum cells hit <= 1 /\ (INR cells <= 2 ^ n * p -> sum cells hit <= 0)) by easy.
  induction cells; [simpl; lra|]. rewrite S_INR. simpl. unfold hit at 2 4. by_cases; lra.
Qed.

(** The weights mark the cells that agree with all answers so far. *)
Lemma weighted_regret B n cells : forall j T s weight, (j <= T)%nat -> (forall k, 0 <= weight k <= 1) ->
  INR j * (sum cells weight + 1) / 2 - 2 ^ j + 1 <= sum cells (fun k => weight k * regret_from B (needle n k) s T).
Proof.
  assert (nonneg := fun k => regret_nonneg B _ (needle_range n k)).
  induction j as [|j IH]; intros T s weight Hj Hw.
  - apply Rle_trans with 0; [simpl; lra|]. apply sum_nonneg. intros k. apply Rmult_le_pos; [apply Hw | apply nonneg].
  - destruct T as [|T]; [lia|]. set (p := post B s). set (part y k := weight k * is (needle n k p) y).
    assert (Hp : forall y k, 0 <= part y k <= 1) by (intros y k; specialize (Hw k); unfold part; by_cases; lra).
    pose proof (IH T (observe B s false false) (part 0) ltac:(lia) (Hp 0)) as right.
    pose proof (IH T (observe B s true true) (part 1) ltac:(lia) (Hp 1)) as left.
    assert (missed : sum cells weight <= sum cells (part 0) + sum cells (part 1) + 1).
    { eapply Rle_trans; [|apply Rplus_le_compat_l, (one_cell_is_hit n p cells)]. rewrite <- !sum_plus.
      apply sum_le. intros k _. specialize (Hw k). unfold part. by_cases; lra. }
    eapply Rle_trans; [|apply sum_le with (g := fun k => / 2 * (part 0 k + part 1 k)
      + part 0 k * regret_from B (needle n k) (observe B s false false) T
      + part 1 k * regret_from B (needle n k) (observe B s true true) T)].
    + rewrite 2!sum_plus, sum_scale, sum_plus, S_INR. simpl. pose proof (pos_INR j). nra.
    + intros k _. specialize (Hw k). generalize (nonneg k (S T) s). rewrite regret_step. fold p.
      unfold part, is, mean, loss. destruct Req_EM_T as [->|], Req_EM_T as [E|]; try rewrite E; nra.
Qed.

Theorem needle_bound : needle_lower_bound.
Proof.
  intros B n T H. pose proof (weighted_regret B n (2 ^ n) n T (start B) (fun _ => 1) H ltac:(intros; lra)) as W.
  rewrite sum_constant, pow_INR in W. replace (INR 2) with 2 in W by (simpl; lra).
  replace (sum _ _) with (sum_f_R0 (fun k => regret B (needle n k) T) (2 ^ n - 1)) in W.
  - pose proof (two_power_pos n). pose proof (pos_INR n).
    apply Rmult_le_reg_r with (2 ^ n); [lra|]. unfold Rdiv at 2. rewrite Rmult_assoc, Rinv_l; lra.
  - pose proof (Nat.pow_nonzero 2 n). replace (2 ^ n)%nat with (S (2 ^ n - 1)) at 2 by lia.
    unfold regret. clear. induction (2 ^ n - 1)%nat; simpl in *; lra.
Qed.
