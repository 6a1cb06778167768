(** Hoeffding's inequality for the share of a sample that lies in a set. *)
Require Import Reals Lra Lia.
From Brokerage Require Import Paper Numbers Means Laws Samples Totals Hoeffding.
Open Scope R_scope.

Lemma mean_of_product {E} (HE : is_mean E) g s n : is_bounded g ->
  draws E n (fun xs => exp (s * total n g xs)) = E (fun x => exp (s * g x)) ^ n.
Proof.
  intros Hg. induction n; simpl; [now rewrite Rmult_0_r, exp_0|].
  rewrite <- IHn, <- (E_scale (draws_is_mean HE n)) by bounded. apply E_ext. intros xs.
  rewrite <- (E_scale_r HE) by bounded. apply E_ext. intros x. now rewrite Rmult_plus_distr_l, exp_plus.
Qed.

Theorem hoeffding_share {E} (HE : is_mean E) member a n : (forall x, member x = 0 \/ member x = 1) ->
  0 <= a -> (0 < n)%nat ->
  draws E n (fun xs => le1 (E member + a) (average n xs member)) <= exp (- (2 * INR n * a ^ 2)).
Proof.
  intros is_a_set Ha Hn%lt_0_INR.
  assert (range : forall x, 0 <= member x <= 1) by (intros x; destruct (is_a_set x); lra).
  pose proof (bounded_between _ _ _ range). pose proof (E_between HE _ _ _ range) as Hf. set (f := E member) in *.
  set (s := 4 * a). set (goal := exp (- (s * INR n * (f + a)))).
  apply Rle_trans with (draws E n (fun xs => goal * exp (s * total n member xs))).
  - apply (E_le (draws_is_mean HE n)); try bounded. intros xs. unfold goal. rewrite <- exp_plus.
    replace (total n member xs) with (INR n * average n xs member) by (unfold average; field; lra).
    by_order; [apply exp_ge_1 | left; apply exp_pos]. assert (0 <= s * INR n) by (unfold s; nra). nra.
  - linearity (draws_is_mean HE n). rewrite (mean_of_product HE) by easy.
    replace (- (2 * _ * _)) with (- (s * INR n * (f + a)) + INR n * (f * s + s * s / 8)) by (unfold s; field).
    rewrite exp_plus, exp_times. apply Rmult_le_compat_l; [left; apply exp_pos|]. apply pow_incr.
    rewrite (E_ext _ (fun x => 1 - member x + member x * exp s)).
    + linearity HE. change (E (fun x => member x)) with f. fold f. pose proof (exp_pos s).
      split; [nra | now apply hoeffding_bit].
    + intros x. destruct (is_a_set x) as [-> | ->]; rewrite ?Rmult_0_r, ?Rmult_1_r, ?exp_0; ring.
Qed.
