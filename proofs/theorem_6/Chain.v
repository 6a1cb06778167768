(** How far the square of a sample's mass can fall short of the true one, along a chain of shrinking sets.

    Let set j have the mass m, and the share m' of the sample. Then m^2 - m'^2 <= 2 U_j, where U_j = m (m - m'). The
    next U is this one times a factor in [0, 1], plus a step of a martingale. So no U exceeds the martingale's range.
    The variances of the steps add up to at most the integral of m^2, which is 1/3. *)
Require Import Reals Lra Lia.
From Brokerage Require Import Paper Numbers Means Samples Totals Martingale.
Open Scope R_scope.

Section Chain.
  Context {E : mean_on R} (HE : is_mean E) (n : nat) (member : nat -> R -> R).
  Hypothesis is_a_set : forall j x, member j x = 0 \/ member j x = 1.
  Hypothesis starts_whole : forall x, member 0 x = 1.
  Hypothesis shrinks : forall j x, member (S j) x <= member j x.

  Let mass j := E (member j).
  Let ratio j := mass (S j) / mass j.
  Let step sign j x := sign * mass (S j) * (ratio j * member j x - member (S j) x).

  Lemma member_range j x : 0 <= member j x <= 1.
  Proof. destruct (is_a_set j x); lra. Qed.

  Lemma bounded_member j : is_bounded (member j).
  Proof. exact (bounded_between _ _ _ (member_range j)). Qed.
  Hint Resolve bounded_member : means.

  Lemma bounded_step sign j : is_bounded (step sign j).
  Proof. unfold step. bounded. Qed.

  Lemma ratio_facts j : 0 <= mass j <= 1 /\ 0 <= ratio j <= 1 /\ mass (S j) = ratio j * mass j.
  Proof.
    pose proof (fun j => E_between HE 0 1 _ (member_range j) : 0 <= mass j <= 1) as range.
    assert (mass (S j) <= mass j) by (apply (E_le HE); auto with means).
    pose proof (range j). pose proof (range (S j)). destruct (Req_dec (mass j) 0).
    - unfold ratio. replace (mass (S j)) with 0; lra.
    - assert (mass (S j) = ratio j * mass j) by (unfold ratio; now field). nra.
  Qed.

  Lemma step_is_centred sign j : E (step sign j) = 0.
  Proof.
    unfold step. linearity HE. change (sign * mass (S j) * (ratio j * mass j - mass (S j)) = 0).
    destruct (ratio_facts j) as (_ & _ & <-). ring.
  Qed.

  Lemma step_refines sign i j x y :
    (i < j)%nat -> step sign j x <> 0 -> step sign j y <> 0 -> step sign i x = step sign i y.
  Proof.
    assert (inside : forall z k, step sign j z <> 0 -> (k <= j)%nat -> member k z = 1).
    { intros z k Hz Hk. assert (member j z <= member k z).
      { clear Hz. induction Hk as [|j]; [|specialize (shrinks j z)]; lra. }
      destruct (is_a_set k z); [destruct Hz | easy]. unfold step.
      pose proof (shrinks j z). pose proof (member_range (S j) z).
      replace (member j z) with 0 by lra. replace (member (S j) z) with 0 by lra. ring. }
    intros Hi Hx Hy. unfold step. rewrite !(inside x), !(inside y); auto; lia.
  Qed.

  Lemma variances sign j : sign ^ 2 = 1 -> sum j (fun i => E (fun x => step sign i x ^ 2)) <= (1 - mass j ^ 3) / 3.
  Proof.
    intros unit. induction j; cbn [sum].
    - unfold mass. rewrite (E_ext _ _ starts_whole), (E_const HE). lra.
    - set (m := mass (S j)). set (a := ratio j).
      rewrite (E_ext (fun x => step sign j x ^ 2)
                     (fun x => sign ^ 2 * m ^ 2 * (a ^ 2 * member j x + (1 - 2 * a) * member (S j) x))).
      + linearity HE. change (E (fun x => member j x)) with (mass j). change (E (fun x => member (S j) x)) with m.
        destruct (ratio_facts j) as ([Hm _] & Ha & shrunk). fold m a in Ha, shrunk. rewrite unit, shrunk.
        assert (0 <= mass j ^ 3 * ((1 - a) ^ 2 * (1 + 2 * a + 3 * a ^ 2))); [|lra].
        apply Rmult_le_pos; [now apply pow_le | apply Rmult_le_pos; nra].
      + intros x. unfold step. fold m a. generalize (shrinks j x).
        destruct (is_a_set j x) as [-> | ->], (is_a_set (S j) x) as [-> | ->]; lra.
  Qed.

  Lemma total_of_step sign j xs : total n (step sign j) xs
    = sign * mass (S j) * (ratio j * total n (member j) xs - total n (member (S j)) xs).
  Proof. revert xs. induction n as [|k IH]; intros; simpl; rewrite ?IH; unfold step; ring. Qed.

  Lemma within_the_range j xs :
    mass j * (INR n * mass j - total n (member j) xs) <= walk n (step 1) j xs + peak n (step (-1)) j xs.
  Proof.
    assert (mirror : forall j, walk n (step (-1)) j xs = - walk n (step 1) j xs).
    { unfold walk. intros k. induction k; simpl; rewrite ?total_of_step; lra. }
    induction j.
    - unfold mass, walk. rewrite (FunctionalExtensionality.functional_extensionality _ _ starts_whole).
      rewrite (E_const HE), total_const. simpl. lra.
    - pose proof (peak_rises n (step (-1)) j (S j) xs (le_S _ _ (le_n j))).
      pose proof (walk_le_peak n (step (-1)) j xs) as above. rewrite mirror in above.
      change (walk n (step 1) (S j) xs) with (walk n (step 1) j xs + total n (step 1 j) xs).
      rewrite total_of_step. destruct (ratio_facts j) as (_ & Ha & ->).
      set (U := mass j * (INR n * mass j - _)) in IHj. set (range := walk _ _ j xs + _) in IHj.
      assert (0 <= range /\ 0 <= ratio j ^ 2 <= 1) by (unfold range; nra).
      assert (ratio j ^ 2 * U <= range) by nra. unfold U, range in *. lra.
  Qed.

  Theorem chain_bound K s : (0 < n)%nat -> 0 <= s -> 1 <= 3 * INR n * s ^ 2 ->
    exists W, is_bounded W /\ draws E n W <= 4 * s /\
      forall j xs, (j <= K)%nat -> E (member j) ^ 2 - average n xs (member j) ^ 2 <= W xs.
  Proof.
    intros Hn%lt_0_INR Hs enough. pose proof (fun sign => bounded_peak n (step sign) (bounded_step sign) K) as Hpeak.
    assert (small : forall sign, sign ^ 2 = 1 -> draws E n (fun xs => peak n (step sign) K xs) <= INR n * s).
    { intros sign unit. apply (mean_of_peak HE); eauto using bounded_step, step_is_centred, step_refines; [nra|].
      pose proof (variances sign K unit). pose proof (pow_le (mass K) 3 (proj1 (proj1 (ratio_facts K)))). nra. }
    assert (inverse : 0 < / INR n /\ / INR n * INR n = 1) by (split; [now apply Rinv_0_lt_compat | field; lra]).
    exists (fun xs => 2 / INR n * (peak n (step 1) K xs + peak n (step (-1)) K xs)). split; [bounded | split].
    - linearity (draws_is_mean HE n). pose proof (small 1 ltac:(ring)). pose proof (small (-1) ltac:(ring)).
      replace (4 * s) with (2 / INR n * (2 * INR n * s)) by (field; lra). apply Rmult_le_compat_l; lra.
    - intros j xs Hj. fold (mass j). pose proof (pow2_ge_0 (mass j - average n xs (member j))).
      apply Rle_trans with (2 * mass j * (mass j - average n xs (member j))); [lra|].
      replace (2 * _ * _) with (2 / INR n * (mass j * (INR n * mass j - total n (member j) xs)))
        by (unfold average; field; lra).
      apply Rmult_le_compat_l; [lra|]. pose proof (within_the_range j xs). pose proof (walk_le_peak n (step 1) j xs).
      pose proof (peak_rises n (step 1) j K xs Hj). pose proof (peak_rises n (step (-1)) j K xs Hj). lra.
  Qed.
End Chain.
