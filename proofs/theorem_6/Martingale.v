(** A maximal inequality for a martingale that looks at the whole sample ever more finely.

    Step j adds up d_j over the sample. The function d_j has mean 0, and vanishes outside one class of valuations that
    the earlier steps do not tell apart. So the step is uncorrelated with all that came before. The distance from the
    running maximum down to the martingale therefore gains, in mean square, at most the step's variance. So the mean of
    the maximum is at most the standard deviation of the whole walk. *)
Require Import Reals Lra Lia List Classical_Prop.
From Brokerage Require Import Paper Numbers Means Samples Totals.
Open Scope R_scope.

Definition blind (alike : R -> R -> Prop) (h : list R -> R) : Prop :=
  forall xs ys, Forall2 alike xs ys -> h xs = h ys.

Lemma total_is_blind (alike : R -> R -> Prop) g n : (forall x y, alike x y -> g x = g y) -> blind alike (total n g).
Proof. intros H. induction n; intros xs ys [|x y ? ? same rest]; simpl; auto. f_equal; auto. Qed.

Lemma uncorrelated {E} (HE : is_mean E) (alike : R -> R -> Prop) d : (forall x, alike x x) ->
  is_bounded d -> E d = 0 -> (forall x y, d x <> 0 -> d y <> 0 -> alike x y) ->
  forall n h, is_bounded h -> blind alike h -> draws E n (fun xs => h xs * total n d xs) = 0.
Proof.
  intros reflexive Hd centred one_class. induction n; intros h Hh Hblind; simpl; [ring|].
  rewrite <- (IHn (fun xs => E (fun x => h (x :: xs)))); [|bounded|].
  - apply E_ext. intros xs. assert (exists c, forall x, h (x :: xs) * d x = c * d x) as [c Hc].
    { destruct (classic (exists y, d y <> 0)) as [[y Hy] | none]; [exists (h (y :: xs)) | exists 0];
        intros x; (destruct (Req_dec (d x) 0) as [-> | Hx]; [ring|]); [|exfalso; eauto].
      f_equal. apply Hblind. constructor; [auto|]. clear - reflexive. induction xs; auto. }
    rewrite (E_ext _ (fun x => c * d x + h (x :: xs) * total n d xs)) by (intros; rewrite <- Hc; ring).
    linearity HE. change (fun x => d x) with d. rewrite centred. ring.
  - intros xs ys H. apply E_ext. auto.
Qed.

Section Maximum.
  Context {E : mean_on R} (HE : is_mean E) (n : nat) (d : nat -> R -> R).

  Definition walk (j : nat) (xs : list R) : R := sum j (fun i => total n (d i) xs).

  Fixpoint peak (j : nat) (xs : list R) : R := match j with O => 0 | S i => Rmax (peak i xs) (walk j xs) end.

  Lemma walk_le_peak j xs : walk j xs <= peak j xs.
  Proof. destruct j; [apply Rle_refl | apply Rmax_r]. Qed.

  Lemma peak_rises i j xs : (i <= j)%nat -> peak i xs <= peak j xs.
  Proof. induction 1; [lra | eapply Rle_trans; [eassumption | apply Rmax_l]]. Qed.

  Hypothesis steps_are_bounded : forall j, is_bounded (d j).
  Hypothesis steps_are_centred : forall j, E (d j) = 0.
  Hypothesis steps_refine : forall i j x y, (i < j)%nat -> d j x <> 0 -> d j y <> 0 -> d i x = d i y.

  Lemma bounded_walk j : is_bounded (walk j).
  Proof. unfold walk. bounded. Qed.

  Lemma bounded_peak j : is_bounded (peak j).
  Proof. induction j; simpl; [bounded | apply bounded_max; auto using bounded_walk]. Qed.
  Hint Resolve bounded_walk bounded_peak : means.

  Let alike j x y := forall i, (i < j)%nat -> d i x = d i y.

  Lemma past_is_blind j xs ys : Forall2 (alike j) xs ys ->
    forall i, (i <= j)%nat -> walk i xs = walk i ys /\ peak i xs = peak i ys.
  Proof.
    intros H. induction i; [easy|]. intros Hi. destruct IHi as [W P]; [lia|].
    assert (step : walk (S i) xs = walk (S i) ys); [|simpl; now rewrite step, P].
    unfold walk in *. simpl. f_equal; [easy|]. apply (total_is_blind (alike j)); auto.
  Qed.

  Lemma drawdown j :
    draws E n (fun xs => (peak j xs - walk j xs) ^ 2) <= INR n * sum j (fun i => E (fun x => d i x ^ 2)).
  Proof.
    pose proof (draws_is_mean HE n) as Hn. induction j; [unfold walk; simpl; linearity Hn; lra|].
    apply Rle_trans with (draws E n (fun xs => (peak j xs - walk j xs) ^ 2 + total n (d j) xs ^ 2
                                               - 2 * ((peak j xs - walk j xs) * total n (d j) xs))).
    - apply (E_le Hn); try bounded. intros xs. cbn [peak].
      change (walk (S j) xs) with (walk j xs + total n (d j) xs).
      pose proof (pow2_ge_0 (peak j xs - walk j xs - total n (d j) xs)). apply Rmax_case; lra.
    - linearity Hn. rewrite (square_of_total HE), (uncorrelated HE (alike j)), steps_are_centred; auto.
      + cbn [sum]. lra.
      + easy.
      + intros x y Hx Hy i Hi. now apply (steps_refine i j).
      + bounded.
      + intros xs ys H. now destruct (past_is_blind j xs ys H j) as [-> ->].
  Qed.

  Theorem mean_of_peak j s : 0 <= s -> INR n * sum j (fun i => E (fun x => d i x ^ 2)) <= s ^ 2 ->
    draws E n (peak j) <= s.
  Proof.
    intros Hs variance. pose proof (draws_is_mean HE n) as Hn. pose proof (drawdown j).
    assert (centred : draws E n (walk j) = 0).
    { unfold walk. rewrite (E_sum Hn) by (intros; bounded). clear variance H.
      induction j; simpl; [easy|]. rewrite IHj, (mean_of_total HE), steps_are_centred; auto. ring. }
    pose proof (square_of_mean Hn (fun xs => peak j xs - walk j xs) ltac:(bounded)) as J.
    rewrite (E_minus Hn), centred in J by bounded. nra.
  Qed.
End Maximum.
