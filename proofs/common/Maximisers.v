(** A score that depends on a price only through the sample's masses at and below it has a maximiser.

    Every price divides the sample as the midpoint of two sample points does, once a point is added far out on each
    side. So it is enough to search those midpoints. *)
Require Import Reals Lra List.
From Brokerage Require Import Paper Numbers Laws Samples Atoms.
Import ListNotations.
Open Scope R_scope.

Definition best_of (score : R -> R) : list R -> R :=
  fold_right (fun p best => if Rle_dec (score p) (score best) then best else p) 0.

Lemma best_of_is_best score p prices : In p prices -> score p <= score (best_of score prices).
Proof. induction prices; simpl; [easy|]. intros [-> | H%IHprices]; destruct Rle_dec; lra. Qed.

Definition beyond (xs : list R) : R := fold_right (fun x far => Rabs x + far) 1 xs.

Lemma beyond_all xs : 1 <= beyond xs /\ forall x, In x xs -> - beyond xs < x < beyond xs.
Proof.
  induction xs as [|y xs [far IH]]; simpl; [split; [lra | easy]|].
  split; [|intros x [-> | H%IH]]; without_abs; lra.
Qed.

(** The last point up to p, in the order of s * x. *)
Lemma nearest s p first xs : s * first <= s * p ->
  exists a, In a (first :: xs) /\ s * a <= s * p /\ forall x, In x xs -> s * x <= s * p -> s * x <= s * a.
Proof.
  intros H. induction xs as [|y xs (a & among & side & last)]; [exists first; simpl; tauto|].
  destruct (Classical_Prop.classic (s * a <= s * y <= s * p)); [exists y | exists a];
    (split; [simpl in *; tauto | split; [lra|]]); intros x [<- | Hx]; try specialize (last x Hx); lra.
Qed.

Definition candidates (xs : list R) : list R :=
  map (fun ends => (fst ends + snd ends) / 2) (list_prod (- beyond xs :: xs) (beyond xs :: xs)).

Lemma candidates_suffice xs p :
  exists c, In c (candidates xs) /\ forall x, In x xs -> le1 x c = le1 x p /\ le1 c x = le1 p x.
Proof.
  destruct (beyond_all xs) as [far inside]. set (q := Rmax (- beyond xs) (Rmin (beyond xs) p)).
  destruct (nearest 1 q (- beyond xs) xs) as (a & Ha & a_side & a_last); [unfold q; by_order; lra|].
  destruct (nearest (-1) q (beyond xs) xs) as (b & Hb & b_side & b_last); [unfold q; by_order; lra|].
  exists ((a + b) / 2). split; [apply in_map_iff; exists (a, b); auto using in_prod|].
  intros x Hx. specialize (inside x Hx). specialize (a_last x Hx). specialize (b_last x Hx).
  assert (same : (x <= q <-> x <= p) /\ (q <= x <-> p <= x)) by (unfold q; clear - inside; by_order; lra).
  clearbody q. by_order; lra.
Qed.

Theorem maximiser_exists (score : R -> R -> R) : exists B, maximises (fun E p => score (below E p) (cdf E p)) B.
Proof.
  set (of past p := score (below (empirical past) p) (cdf (empirical past) p)).
  exists (fun past => best_of (of past) (candidates (sample_of past))). intros past p _.
  destruct (candidates_suffice (sample_of past) p) as (c & among & same).
  eapply Rle_trans; [right | exact (best_of_is_best (of past) c _ among)]. unfold of, below, cdf.
  f_equal; [f_equal|]; apply empirical_lives_on; intros x Hx; symmetry; now apply same.
Qed.
