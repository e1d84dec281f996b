% RPY spheres, channels and skews through the gateway, against an independent direct sum.
x = [0.2 0.3 0.25; 0.7 0.1 0.6];
f = [1 0.5 -0.3; -0.2 0.4 1];
plan = se2p_plan([1 1.3], 1e-11);
plan.set_points(x);
plan.set('skew', 0.37);
plan.set_points(x);
assert(plan.apply(f)(1, :), [-4.201589184981 -4.571737866300 0.647426796748], 1e-10);
u = se2p_stokeslet(x, f, [1 1.3], 1e-11, 'wall', 0, 'ceiling', 0.8, 'flux', 'free');
assert(u(1, :), [-2.713331319080 -1.366643915985 1.544887759116], 1e-10);
fail('plan.apply_sqrt(f)', 'only for kernel rpy');

plan = se2p_plan([1 1.3], 1e-11, 'kernel', 'rpy', 'wall', 0);
plan.set_radii([0.25 0.5]);
plan.set_points(x);
u = plan.apply(f);
assert(u(1, :), [3.797724755880 3.937338186588 -0.214090358225], 1e-10);
assert(plan.apply_sqrt(plan.apply_sqrt(f)), u, 1e-9);
fail('plan.drift(f(1, :))', 'w is 1-by-3');
fail('plan.drift(cat(3, f, f))', 'one page');
plan.set_radii([0.25 0.5], 0.25);
plan.set_points(x, x(1, :));
assert(plan.apply(f), u(1, :), 1e-9);

% Swan and Brady's sphere at twice its radius.
plan = se2p_plan([2000 2000], 1e-9, 'kernel', 'rpy', 'rotation', true, 'radius', 1, 'wall', 0);
plan.set_points([0 0 2]);
motion = se2p_split(plan.apply([0 0 0 0 1 0]), plan.get('outputs'));
assert([motion.velocity(1) motion.spin(2)], [1 123] / 128, 1e-7);
assert(plan.drift([0 0 1 0 0 0])(3), 101 / 384, 1e-5);
disp('the particles passed');
