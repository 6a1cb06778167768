(** Two laws that are hard to tell apart: Le Cam's bound, with Hellinger's affinity.

    The affinity of two laws is the sum of sqrt (p q) over their masses. It is used through the inequality of Cauchy and
    Schwarz alone, in a form that passes through a mean of means. *)
Require Import Reals Lra Lia.
From Brokerage Require Import Paper Numbers Means Samples.
Open Scope R_scope.

(** The geometric mean of F and G is at least m. *)
Definition geometric (m F G : R) : Prop := 0 <= m /\ 0 <= F /\ 0 <= G /\ m * m <= F * G.

Lemma geometric_le_arithmetic m F G : geometric m F G -> 2 * m <= F + G.
Proof. intros (? & ? & ? & ?). pose proof (pow2_ge_0 (F - G)). apply Rsqr_incr_0_var; unfold Rsqr; lra. Qed.

Lemma geometric_weaken m n F G : geometric m F G -> 0 <= n <= m -> geometric n F G.
Proof. unfold geometric. nra. Qed.

Lemma geometric_scale c a b m F G : geometric c a b -> geometric m F G -> geometric (c * m) (a * F) (b * G).
Proof.
  intros (? & ? & ? & Hc) (? & ? & ? & Hm). repeat split; try now apply Rmult_le_pos.
  enough (c * c * (m * m) <= a * b * (F * G)) by lra. apply Rmult_le_compat; nra.
Qed.

Lemma geometric_plus c a b m F G : geometric c a b -> geometric m F G -> geometric (c + m) (a + F) (b + G).
Proof.
  intros H K. assert (swapped : geometric m G F) by (unfold geometric in *; lra).
  pose proof (geometric_le_arithmetic _ _ _ (geometric_scale _ _ _ _ _ _ H swapped)). unfold geometric in *. lra.
Qed.

Definition affinity {A} (E1 E2 : mean_on A) (rho : R) : Prop :=
  forall f g m, is_bounded f -> is_bounded g ->
    (forall x, geometric m (f x) (g x)) -> geometric (rho * m) (E1 f) (E2 g).

Lemma affinity_self {A} {E : mean_on A} (HE : is_mean E) : affinity E E 1.
Proof.
  intros f g m Hf Hg H. rewrite Rmult_1_l.
  assert (Hm : 0 <= m) by (rewrite <- (E_const HE m); apply (E_at_least HE); [bounded | apply H]).
  assert (HF : 0 <= E f) by (apply (E_at_least HE); [easy | apply H]).
  assert (HG : 0 <= E g) by (apply (E_at_least HE); [easy | apply H]).
  assert (K : forall l, 0 <= l -> 2 * (l * m) <= l * l * E f + 1 * E g).
  { intros l Hl. rewrite <- (E_scale HE _ f), <- (E_scale HE _ g), <- (E_plus HE) by bounded.
    apply (E_at_least HE); [bounded|]. intros x. apply geometric_le_arithmetic, geometric_scale, H.
    unfold geometric. nra. }
  repeat split; auto. destruct Hm as [Hm | <-]; [|nra]. apply Rnot_lt_le. intros short.
  assert (exists l, 0 < l /\ l * E f <= m /\ E g < l * m) as (l & Hl & ? & ?); [|specialize (K l); nra].
  destruct HF as [HF | <-]; [exists (m / E f) | exists ((E g + 1) / m)];
    (split; [apply Rdiv_lt_0_compat; lra | split]); try lra.
  - right. field. lra.
  - apply Rmult_lt_reg_l with (E f); [easy|]. replace (E f * (m / E f * m)) with (m * m) by (field; lra). easy.
  - replace ((E g + 1) / m * m) with (E g + 1) by (field; lra). lra.
Qed.

Lemma affinity_mix {A} (E1 E2 F1 F2 : mean_on A) a b c d rho sigma :
  geometric c a b -> geometric d (1 - a) (1 - b) -> affinity E1 E2 rho -> affinity F1 F2 sigma ->
  affinity (mix a E1 F1) (mix b E2 F2) (c * rho + d * sigma).
Proof.
  intros Hc Hd HE HF f g m Hf Hg H. replace (_ * m) with (c * (rho * m) + d * (sigma * m)) by ring.
  apply geometric_plus; apply geometric_scale; auto.
Qed.

Lemma affinity_histories E1 E2 rho t : is_mean E1 -> is_mean E2 ->
  affinity E1 E2 rho -> affinity (histories E1 t) (histories E2 t) (rho ^ (2 * t)).
Proof.
  intros H1 H2 close. induction t; intros f g m Hf Hg H; [simpl; now rewrite Rmult_1_l|].
  replace (rho ^ (2 * S t) * m) with (rho ^ (2 * t) * (rho * (rho * m)))
    by (replace (2 * S t)%nat with (S (S (2 * t))) by lia; simpl; ring).
  apply IHt; try bounded. intros past. apply close; try bounded. intros v. apply close; auto; bounded.
Qed.

(** Shifted by l, two losses that add up to the gap have a geometric mean of at least sqrt (l gap). *)
Lemma shifted_losses rho gap F G : 0 <= F -> 0 <= G -> gap <= F + G -> 0 <= gap -> 0 <= rho ->
  let l := rho * rho * gap / 4 in geometric (rho * gap / 2) (F + l) (G + l).
Proof.
  intros HF HG sum Hgap Hrho l. assert (0 <= rho * gap) by nra. assert (0 <= l) by (unfold l; nra).
  repeat split; try lra. replace (rho * gap / 2 * (rho * gap / 2)) with (l * gap) by (unfold l; field). nra.
Qed.

Theorem two_losses {A} (E1 E2 : mean_on A) rho gap f g : is_mean E1 -> is_mean E2 -> affinity E1 E2 rho ->
  is_bounded f -> is_bounded g -> 0 <= rho -> 0 <= gap -> (forall x, 0 <= f x /\ 0 <= g x /\ gap <= f x + g x) ->
  rho ^ 2 * gap / 2 <= E1 f + E2 g.
Proof.
  intros H1 H2 close Hf Hg Hrho Hgap H. set (l := rho * rho * gap / 4).
  assert (K : 2 * (rho * (rho * gap / 2)) <= E1 (fun x => f x + l) + E2 (fun x => g x + l)).
  { apply geometric_le_arithmetic, close; try bounded. intros x. apply shifted_losses; auto; apply H. }
  rewrite (E_plus H1), (E_plus H2), (E_const H1), (E_const H2) in K by bounded. unfold l in K. lra.
Qed.
