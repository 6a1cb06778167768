(** Means: linearity and monotonicity, and means of means. Each rule needs bounded functions, which [bounded] shows. *)
Require Import Reals Lra Lia FunctionalExtensionality.
From Brokerage Require Import Paper Numbers.
Open Scope R_scope.

Section Bounded.
  Context {A : Type}.
  Implicit Types f g : A -> R.

  Lemma bounded_between f a b : (forall x, a <= f x <= b) -> is_bounded f.
  Proof. intros H. exists (Rabs a + Rabs b). intros x. specialize (H x). without_abs; lra. Qed.

  Lemma bounded_const c : is_bounded (fun _ : A => c).
  Proof. exists (Rabs c). intros. lra. Qed.

  Lemma bounded_plus f g : is_bounded f -> is_bounded g -> is_bounded (fun x => f x + g x).
  Proof. intros [a Ha] [b Hb]. exists (a + b). intros x. specialize (Ha x). specialize (Hb x). without_abs; lra. Qed.

  Lemma bounded_opp f : is_bounded f -> is_bounded (fun x => - f x).
  Proof. intros [a Ha]. exists a. intros x. now rewrite Rabs_Ropp. Qed.

  Lemma bounded_mult f g : is_bounded f -> is_bounded g -> is_bounded (fun x => f x * g x).
  Proof.
    intros [a Ha] [b Hb]. exists (a * b). intros x. rewrite Rabs_mult. apply Rmult_le_compat; auto using Rabs_pos.
  Qed.

  Lemma bounded_pow f n : is_bounded f -> is_bounded (fun x => f x ^ n).
  Proof. intros H. induction n; simpl; [apply bounded_const | now apply bounded_mult]. Qed.

  Lemma bounded_either h f g : is_bounded f -> is_bounded g -> (forall x, h x = f x \/ h x = g x) -> is_bounded h.
  Proof.
    intros [a Ha] [b Hb] H. exists (Rmax a b). intros x.
    destruct (H x) as [-> | ->]; eauto using Rle_trans, Rmax_l, Rmax_r.
  Qed.

  Lemma bounded_max f g : is_bounded f -> is_bounded g -> is_bounded (fun x => Rmax (f x) (g x)).
  Proof. intros. apply (bounded_either _ f g); auto. intros. apply Rmax_case; auto. Qed.

  Lemma bounded_min f g : is_bounded f -> is_bounded g -> is_bounded (fun x => Rmin (f x) (g x)).
  Proof. intros. apply (bounded_either _ f g); auto. intros. apply Rmin_case; auto. Qed.

  Lemma bounded_exp f : is_bounded f -> is_bounded (fun x => exp (f x)).
  Proof.
    intros [a Ha]. apply (bounded_between _ 0 (exp a)). intros x. specialize (Ha x).
    split; [left; apply exp_pos | apply exp_le; without_abs; lra].
  Qed.

  Lemma bounded_sum n (g : A -> nat -> R) :
    (forall k, is_bounded (fun x => g x k)) -> is_bounded (fun x => sum n (g x)).
  Proof. intros H. induction n; simpl; [apply bounded_const | now apply bounded_plus]. Qed.

  Lemma bounded_after {B} f (h : B -> A) : is_bounded f -> is_bounded (fun y => f (h y)).
  Proof. intros [a Ha]. now exists a. Qed.

  Lemma bounded_le1 f g : is_bounded (fun x => le1 (f x) (g x)).
  Proof. apply (bounded_between _ 0 1). intros x. unfold le1. destruct leb; lra. Qed.
End Bounded.

Section Rules.
  Context {A : Type} {E : mean_on A} (HE : is_mean E).
  Implicit Types f g : A -> R.

  Lemma E_ext f g : (forall x, f x = g x) -> E f = E g.
  Proof. intros H. f_equal. now apply functional_extensionality. Qed.

  Lemma E_le f g : is_bounded f -> is_bounded g -> (forall x, f x <= g x) -> E f <= E g.
  Proof. intros Hf Hg. now apply HE. Qed.

  Lemma E_plus f g : is_bounded f -> is_bounded g -> E (fun x => f x + g x) = E f + E g.
  Proof.
    intros Hf Hg. rewrite (E_ext _ (fun x => 1 * f x + g x)) by (intros; ring).
    rewrite (proj1 (proj2 HE f g Hf Hg)). ring.
  Qed.

  Lemma E_scale a f : is_bounded f -> E (fun x => a * f x) = a * E f.
  Proof.
    intros Hf. pose proof (proj1 (proj2 HE f f Hf Hf) a) as H.
    rewrite E_plus in H by auto using bounded_mult, bounded_const. lra.
  Qed.

  Lemma E_const c : E (fun _ => c) = c.
  Proof.
    rewrite (E_ext _ (fun _ => c * 1)), (E_scale c (fun _ => 1)), (proj1 HE); intros; auto using bounded_const; ring.
  Qed.

  Lemma E_scale_r a f : is_bounded f -> E (fun x => f x * a) = E f * a.
  Proof. intros. rewrite (E_ext _ (fun x => a * f x)), E_scale; intros; auto; ring. Qed.

  Lemma E_opp f : is_bounded f -> E (fun x => - f x) = - E f.
  Proof. intros. rewrite (E_ext _ (fun x => -1 * f x)), E_scale; intros; auto; ring. Qed.

  Lemma E_minus f g : is_bounded f -> is_bounded g -> E (fun x => f x - g x) = E f - E g.
  Proof. intros. unfold Rminus. rewrite E_plus, E_opp; auto using bounded_opp. Qed.

  Lemma E_sum n (g : A -> nat -> R) : (forall k, is_bounded (fun x => g x k)) ->
    E (fun x => sum n (g x)) = sum n (fun k => E (fun x => g x k)).
  Proof. intros H. induction n; simpl; [apply E_const | rewrite E_plus, IHn; auto using bounded_sum]. Qed.

  Lemma E_at_least a f : is_bounded f -> (forall x, a <= f x) -> a <= E f.
  Proof. intros. rewrite <- (E_const a). apply E_le; auto using bounded_const. Qed.

  Lemma E_at_most b f : is_bounded f -> (forall x, f x <= b) -> E f <= b.
  Proof. intros. rewrite <- (E_const b). apply E_le; auto using bounded_const. Qed.

  Lemma E_between a b f : (forall x, a <= f x <= b) -> a <= E f <= b.
  Proof. intros H. split; [apply E_at_least | apply E_at_most]; eauto using bounded_between; apply H. Qed.
End Rules.

Lemma bounded_mean {A B} {E : B -> mean_on A} (f : B -> A -> R) : (forall y, is_mean (E y)) ->
  is_bounded (fun pair => f (fst pair) (snd pair)) -> is_bounded (fun y => E y (f y)).
Proof.
  intros HE [c H]. apply (bounded_between _ (- c) c). intros y. apply (E_between (HE y)). intros x.
  specialize (H (y, x)). simpl in H. without_abs; lra.
Qed.

(** Add what is a mean, and which functions are bounded, to this database. *)
Create HintDb means discriminated.

Ltac bounded :=
  cbv beta; first [apply bounded_const | solve [auto with means nocore] |
    lazymatch goal with
    | |- is_bounded (fun x => @?f x + @?g x) => apply (bounded_plus f g)
    | |- is_bounded (fun x => @?f x - @?g x) => apply (bounded_plus f (fun x => - g x))
    | |- is_bounded (fun x => - @?f x) => apply (bounded_opp f)
    | |- is_bounded (fun x => @?f x * @?g x) => apply (bounded_mult f g)
    | |- is_bounded (fun x => @?f x / ?c) => apply (bounded_mult f (fun _ => / c))
    | |- is_bounded (fun x => @?f x ^ ?n) => apply (bounded_pow f n)
    | |- is_bounded (fun x => Rmax (@?f x) (@?g x)) => apply (bounded_max f g)
    | |- is_bounded (fun x => Rmin (@?f x) (@?g x)) => apply (bounded_min f g)
    | |- is_bounded (fun x => exp (@?f x)) => apply (bounded_exp f)
    | |- is_bounded (fun x => le1 (@?f x) (@?g x)) => apply (bounded_le1 f g)
    | |- is_bounded (fun x => sum ?n (@?g x)) => apply (bounded_sum n g); intros
    | |- is_bounded (fun x => ?h (@?g x)) =>
        first [apply (bounded_after h g); solve [auto with means nocore]
              | apply (@bounded_mean _ _ (fun _ => h) g); [solve [auto with means] |]]
    end; bounded].

(** Pushes each mean E in the goal through sums and constant factors, as far as [bounded] allows. *)
Ltac linearity HE :=
  lazymatch type of HE with is_mean ?E =>
    repeat match goal with
    | |- context [E (fun _ => ?c)] => rewrite (E_const HE c)
    | |- context [E (fun x => @?f x + @?g x)] => rewrite (E_plus HE f g) by bounded
    | |- context [E (fun x => @?f x - @?g x)] => rewrite (E_minus HE f g) by bounded
    | |- context [E (fun x => - @?f x)] => rewrite (E_opp HE f) by bounded
    | |- context [E (fun x => ?a * @?f x)] => rewrite (E_scale HE a f) by bounded
    | |- context [E (fun x => @?f x * ?a)] => rewrite (E_scale_r HE a f) by bounded
    | |- context [E (fun x => @?f x / ?a)] =>
        rewrite (E_scale_r HE (/ a) f ltac:(bounded) : E (fun x => f x / a) = E f / a)
    end
  end.

(** Draw x, and then y from a mean that may depend on x. *)
Lemma nested_is_mean {A B} (E : mean_on A) (K : A -> mean_on B) :
  is_mean E -> (forall x, is_mean (K x)) -> is_mean (fun f => E (fun x => K x f)).
Proof.
  intros HE HK. assert (inner : forall f, is_bounded f -> is_bounded (fun x => K x f)).
  { intros f Hf. apply (bounded_mean (fun _ => f) HK). now apply bounded_after. }
  split; [rewrite (E_ext _ (fun _ => 1)); [apply HE | apply HK]|]. intros f g Hf Hg. split.
  - intros a. rewrite (E_ext _ (fun x => a * K x f + K x g)) by (intros; now apply HK). apply HE; auto.
  - intros H. apply (E_le HE); auto. intros x. now apply (E_le (HK x)).
Qed.

Definition point {A} (x : A) : mean_on A := fun f => f x.

Lemma point_is_mean {A} (x : A) : is_mean (point x).
Proof. unfold point. repeat split; auto. Qed.

(** The first with the chance a, and else the second. *)
Definition mix {A} (a : R) (E F : mean_on A) : mean_on A := fun f => a * E f + (1 - a) * F f.

Lemma mix_is_mean {A} a (E F : mean_on A) : 0 <= a <= 1 -> is_mean E -> is_mean F -> is_mean (mix a E F).
Proof.
  intros Ha HE HF. unfold mix. split; [rewrite (E_const HE), (E_const HF); ring|]. intros f g Hf Hg. split.
  - intros b. rewrite (E_plus HE), (E_plus HF), (E_scale HE), (E_scale HF) by bounded. ring.
  - intros H. pose proof (E_le HE f g Hf Hg H). pose proof (E_le HF f g Hf Hg H). nra.
Qed.
#[export] Hint Resolve point_is_mean mix_is_mean : means.

Lemma image_is_mean {A B} (E : mean_on A) (h : A -> B) : is_mean E -> is_mean (fun f => E (fun x => f (h x))).
Proof. intros HE. apply (nested_is_mean E (fun x => point (h x))); auto with means. Qed.

Lemma square_of_mean {A} {E : mean_on A} (HE : is_mean E) f : is_bounded f -> E f ^ 2 <= E (fun x => f x ^ 2).
Proof.
  intros Hf. apply Rle_trans with (E (fun x => 2 * E f * f x - E f ^ 2)).
  - linearity HE. change (fun x => f x) with f. lra.
  - apply (E_le HE); try bounded. intros x. pose proof (pow2_ge_0 (f x - E f)). lra.
Qed.
