(** Steps 1 to 4 together: what one test adds to a bound on the regret. *)
Require Import Reals Arith Lra Lia Bool.
From Brokerage Require Import Statements Brokers Numbers Round Hoeffding Tree Rule BadBets Level.
Open Scope R_scope.

(** How far the hints are from a pair of levels. *)
Definition miss (hints levels : bool -> nat) : R :=
  distance (hints true) (levels true) + distance (hints false) (levels false).

Lemma miss_by_side high hints levels :
  miss hints levels = distance (hints high) (levels high) + distance (hints (negb high)) (levels (negb high)).
Proof. unfold miss. destruct high; simpl; ring. Qed.

Lemma update_same {A} pair which (new : A) : update pair which new which = new.
Proof. now destruct which. Qed.

Lemma update_other {A} pair which (new : A) : update pair which new (negb which) = pair (negb which).
Proof. now destruct which. Qed.

Lemma triangle i j k : distance i k <= distance j k + distance i j.
Proof. unfold distance. without_abs; lra. Qed.

Section Test.
  Variables (F : R -> R) (K : nat).

  Definition level_at (p : R) : nat := level (S K) (gap F p).

  (** From the start of a test, up to N rounds lose at most Y, beyond the hints' miss and the allowance. *)
  Definition bounded (N : nat) (at_ : stage) (levels : bool -> nat) (Y : R) : Prop :=
    forall hints n, (n <= N)%nat ->
      regret_from bracket F (Build_test at_ hints 0 0) n <= Y + miss hints levels + INR n * allowance K.

  Lemma bounded_at_end at_ levels Y : 0 <= Y -> bounded 0 at_ levels Y.
  Proof. intros HY hints n ->%Nat.le_0_r. unfold miss, distance. simpl. without_abs; lra. Qed.

  Lemma bounded_sooner N at_ levels Y : bounded (S N) at_ levels Y -> bounded N at_ levels Y.
  Proof. intros H hints n ?. apply H. lia. Qed.

  Lemma bounded_shift N at_ old new Y Z : bounded N at_ old Y -> Y + miss new old <= Z -> bounded N at_ new Z.
  Proof.
    intros H HZ hints n Hn%(H hints). unfold miss in *.
    pose proof (triangle (hints true) (new true) (old true)).
    pose proof (triangle (hints false) (new false) (old false)).
    lra.
  Qed.

  Variables (N : nat) (at_ : stage) (levels : bool -> nat) (Y X : R).
  Let p := value (tested at_).
  Let high := side F p.
  Let j := level_at p.

  (** A wrong answer costs X more than the right one. *)
  Hypotheses (in_range : 0 <= F p <= 1) (its_level : levels high = j) (HY : 1 <= Y) (HX : 0 <= X)
    (after_right : bounded N (next at_ high) levels Y) (after_wrong : bounded N (next at_ (negb high)) levels (Y + X)).

  Section Potential.
    Variables (hints : bool -> nat) (debt : R) (purse : Z -> Z -> R).
    Let d := distance (hints high) j.
    Let other := distance (hints (negb high)) (levels (negb high)).
    Hypothesis pays : is_purse K j (F p) d high debt purse.

    Let wrong_sign := reserve 1 (X + d + debt) (negb high) (hints (negb high)) (S N).
    Let too_large := reserve (5 / 8) (d + debt) high (hints high) (j - 2).
    Let potential r l := Y + other + purse r l + wrong_sign r l + too_large r l.

    Lemma all_nonneg r l : 0 <= d /\ 0 <= other /\ 0 <= debt <= 1 /\ 0 <= wrong_sign r l /\ 0 <= too_large r l.
    Proof.
      assert (0 <= d) by apply Rabs_pos. pose proof (debt_range _ _ _ _ _ _ _ pays).
      repeat split; try apply reserve_nonneg; try apply Rabs_pos; lra.
    Qed.

    Lemma potential_step r l :
      loss (F p) + mean (F p) (fun a b => potential (r + 1)%Z (l + vote a b)%Z) <= potential r l + allowance K.
    Proof.
      pose proof (all_nonneg r l). pose proof (gap_signed F p) as signed. fold high in signed.
      assert (0 <= gap F p <= 1) by (unfold gap; without_abs; lra).
      assert (A : supermartingale (F p) wrong_sign).
      { apply reserve_supermartingale; try lra. intros. destruct high; simpl in *; lra. }
      assert (B : supermartingale (F p) too_large).
      { apply reserve_supermartingale; try lra. intros k Hk. pose proof (gap_below (S K) (gap F p)) as below.
        pose proof (scale_le (S (S (S k))) j ltac:(lia)) as larger. rewrite !scale_succ in larger.
        fold (level_at p) j in below. lra. }
      generalize (A r l) (B r l) (pays_rounds _ _ _ _ _ _ _ pays r l). unfold potential, mean. lra.
    Qed.

    Lemma potential_at_win r l k n : let answer := (0 <? l)%Z in
      (Z.abs l <= r <= Z.of_nat (S N))%Z -> (n <= N)%nat -> log_wealth high j r l <= 5 + d ->
      least_winner (hints answer) r (Z.abs l) = Some k ->
      regret_from bracket F (Build_test (next at_ answer) (update hints answer k) 0 0) n
      <= potential r l + INR n * allowance K.
    Proof.
      intros answer Hr Hn stopped least. pose proof (all_nonneg r l). unfold potential.
      pose proof (above_debt _ _ _ _ _ _ _ pays r l ltac:(lia) stopped). destruct (List.find_some _ _ least) as [_ won].
      assert (cases : answer = high \/ answer = negb high) by (destruct answer, high; auto). destruct cases as [E | E].
      - rewrite E. eapply Rle_trans; [now apply after_right|].
        rewrite (miss_by_side high), update_same, update_other, its_level. fold other. destruct (le_lt_dec j (k + 2)).
        + apply rounds_of_winner in least; [|lia].
          pose proof (pays_miss _ _ _ _ _ _ _ pays r l k stopped ltac:(easy) least). lra.
        + apply (reserve_pays (5 / 8) (d + debt) _ (j - 2)) in won; [|lra | lra | lia].
          fold answer in won. rewrite E in won. fold too_large in won.
          pose proof (triangle k (hints high) j) as moved. fold d in moved. lra.
      - rewrite E. eapply Rle_trans; [now apply after_wrong|].
        rewrite (miss_by_side (negb high)), update_same, update_other, negb_involutive, its_level. fold d.
        apply winner_lt_rounds in least; [|lia].
        apply (reserve_pays 1 (X + d + debt) _ (S N)) in won; [|lra | lra | lia].
        fold answer in won. rewrite E in won. fold wrong_sign in won.
        pose proof (triangle k (hints (negb high)) (levels (negb high))) as moved. fold other in moved. lra.
    Qed.

    Lemma potential_bounds_regret : forall n r l, (Z.abs l <= r <= Z.of_nat (S N) - Z.of_nat n)%Z ->
      log_wealth high j r l <= 4 + d ->
      regret_from bracket F (Build_test at_ hints r l) n <= potential r l + INR n * allowance K.
    Proof.
      induction n; intros r l Hr goes_on.
      - pose proof (all_nonneg r l). pose proof (above_debt _ _ _ _ _ _ _ pays r l ltac:(lia) ltac:(lra)).
        unfold potential. simpl. lra.
      - apply potential_pays with (fun a b => potential (r + 1)%Z (l + vote a b)%Z + INR n * allowance K); [easy | |].
        + intros a b. cbn [observe bracket]. unfold bracket_observe. cbn [test_rounds test_lead stage_of Brokers.hints].
          assert (-1 <= vote a b <= 1)%Z by now destruct a, b. destruct least_winner eqn:least.
          * apply potential_at_win; try easy; try lia. pose proof (scale_range j). pose proof (pow2_ge_0 (scale j - 1)).
            unfold log_wealth in *. rewrite !plus_IZR. destruct a, b, high; unfold vote; simpl in *; nra.
          * apply IHn; [lia|]. unfold d, distance. rewrite Rabs_minus_sym.
            apply (wealth_below_goal hints _ _ high j); [lia | easy].
        + change (F (post _ _)) with (F p). generalize (potential_step r l). rewrite S_INR. unfold mean. lra.
    Qed.

    Lemma potential_at_start : potential 0%Z 0%Z <= Y + X / 25 + fee K j + miss hints levels.
    Proof.
      pose proof (all_nonneg 0 0). pose proof (affordable _ _ _ _ _ _ _ pays).
      assert (wrong_sign 0%Z 0%Z <= 0.04 * (X + d + debt) + 0.035) by (apply wrong_sign_reserve; lra).
      assert (too_large 0%Z 0%Z <= 0.274 * (d + debt) + 0.411) by (apply too_large_reserve; lra).
      rewrite (miss_by_side high), its_level. fold d other. unfold potential. lra.
    Qed.
  End Potential.

  Lemma test_cost : bounded (S N) at_ levels (Y + X / 25 + fee K j).
  Proof.
    intros hints n Hn. assert (0 <= distance (hints high) j) by apply Rabs_pos.
    destruct (purse_exists K j (F p) (distance (hints high) j) high) as (debt & purse & pays);
      try (unfold high; rewrite <- gap_signed); [easy | unfold gap; without_abs; lra | easy |].
    eapply Rle_trans; [apply (potential_bounds_regret _ _ _ pays); [lia | unfold log_wealth; lra]|].
    apply Rplus_le_compat_r, (potential_at_start _ _ _ pays).
  Qed.
End Test.
