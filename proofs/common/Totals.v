(** A sum over the sample: the empirical law, its mean and its variance. *)
Require Import Reals Lra Lia List.
From Brokerage Require Import Paper Numbers Means Laws Samples.
Import ListNotations.
Open Scope R_scope.

(** Over the first n values. So it is bounded, whatever the length of the list. *)
Fixpoint total (n : nat) (g : R -> R) (xs : list R) : R :=
  match n with O => 0 | S m => g (hd 0 xs) + total m g (tl xs) end.

Lemma total_le n g h : (forall x, g x <= h x) -> forall xs, total n g xs <= total n h xs.
Proof. intros H. induction n; intros; simpl; [lra | now apply Rplus_le_compat]. Qed.

Lemma total_const n c : forall xs, total n (fun _ => c) xs = INR n * c.
Proof. induction n; intros; [|rewrite S_INR]; cbn [total]; rewrite ?IHn; simpl; ring. Qed.

Lemma total_linear n a f g h : (forall x, h x = a * f x + g x) ->
  forall xs, total n h xs = a * total n f xs + total n g xs.
Proof. intros H. induction n; intros; simpl; rewrite ?IHn, ?H; ring. Qed.

Lemma bounded_total {A} n g : is_bounded g -> forall xs : A -> list R, is_bounded (fun a => total n g (xs a)).
Proof.
  intros Hg. induction n; intros xs; simpl; [bounded|]. apply bounded_plus; [now apply bounded_after | apply IHn].
Qed.
#[export] Hint Extern 1 (is_bounded (fun _ => total _ _ _)) => apply bounded_total; bounded : means.
#[export] Hint Extern 1 (is_bounded (total ?n ?g)) => apply (bounded_total n g); bounded : means.

(** The empirical law of n values. *)
Definition average (n : nat) (xs : list R) : mean_on R := fun g => total n g xs / INR n.

Lemma average_is_mean n xs : (0 < n)%nat -> is_mean (average n xs).
Proof.
  intros Hn%lt_0_INR. unfold average. split; [rewrite total_const; field; lra|]. intros f g _ _. split.
  - intros a. rewrite (total_linear n a f g) by easy. field. lra.
  - intros H. apply Rmult_le_compat_r; [left; now apply Rinv_0_lt_compat | now apply total_le].
Qed.

Lemma empirical_as_average past : empirical past = average (2 * length past) (sample_of past).
Proof.
  apply FunctionalExtensionality.functional_extensionality. intros g. unfold empirical, average.
  rewrite mult_INR. f_equal. induction past as [|[v w] past IH]; [easy|].
  replace (2 * length ((v, w) :: past))%nat with (S (S (2 * length past))) by (simpl; lia).
  cbn [fold_right total sample_of hd tl fst snd]. lra.
Qed.

Lemma empirical_is_mean past : past <> [] -> is_mean (empirical past).
Proof. intros H. rewrite empirical_as_average. apply average_is_mean. destruct past; simpl; [easy | lia]. Qed.

Section Moments.
  Context {E : mean_on R} (HE : is_mean E) (g : R -> R) (Hg : is_bounded g).

  Lemma mean_of_total n : draws E n (total n g) = INR n * E g.
  Proof.
    induction n; [simpl; ring|]. pose proof (draws_is_mean HE n) as Hn. rewrite S_INR. simpl.
    erewrite E_ext by (intros xs; linearity HE; reflexivity). linearity Hn.
    change (fun x => total n g x) with (total n g). change (fun x => g x) with g. lra.
  Qed.

  Lemma square_of_total n :
    draws E n (fun xs => total n g xs ^ 2) = INR n * E (fun x => g x ^ 2) + INR n * (INR n - 1) * E g ^ 2.
  Proof.
    induction n; [simpl; ring|]. pose proof (draws_is_mean HE n) as Hn. rewrite S_INR. cbn [draws total hd tl].
    rewrite (E_ext _ (fun xs => E (fun x => g x ^ 2) + 2 * E g * total n g xs + total n g xs ^ 2)).
    - linearity Hn. rewrite IHn, mean_of_total. ring.
    - intros xs. rewrite (E_ext _ (fun x => g x ^ 2 + 2 * total n g xs * g x + total n g xs ^ 2)) by (intros; ring).
      linearity HE. change (fun x => g x) with g. ring.
  Qed.

  Lemma square_of_average n : (0 < n)%nat ->
    draws E n (fun xs => average n xs g ^ 2) = E g ^ 2 + (E (fun x => g x ^ 2) - E g ^ 2) / INR n.
  Proof.
    intros Hn%lt_0_INR. rewrite (E_ext _ (fun xs => total n g xs ^ 2 / INR n ^ 2)).
    - linearity (draws_is_mean HE n). rewrite square_of_total. field. lra.
    - intros. unfold average. field. lra.
  Qed.
End Moments.
#[export] Hint Extern 1 (is_bounded (fun _ => average _ _ _)) => unfold average; bounded : means.
