% The sphere solver through the gateway: layouts and errors.

% Brenner's series for a unit sphere under a unit force, 0.09 above a wall.
spheres = se2p_spheres([500 500], 'wall', 0, 'viscosity', 2);
spheres.place([0 0 1.09; 250 250 2.18], [1 2]);
motion = spheres.mobility([0 0 -2; 0 0 -8]);
assert(motion(:, 3), -0.0042141 * [1; 2], -3e-3);
assert(spheres.resistance(motion), [0 0 -2 0 0 0; 0 0 -8 0 0 0], 1e-4);
assert(spheres.flow([250 250 2.18]), motion(2, 1:3), 1e-15);
assert(spheres.get('contacts'), 2);
fail('spheres.mobility([0 0 1])', 'there are 2 spheres');
fail('spheres.mobility([0 0; 1 1])', 'N-by-6 or N-by-3');
fail('spheres.place([0 0 2; 0 0 3], 1)', 'overlaps');
fail('spheres.stresslets()', 'place the spheres');

% Einstein's stresslet, for two radii.
spheres = se2p_spheres([1000 1000], 1e-7, 'points', 42);
spheres.place([0 0 5; 500 500 0], [1 2]);
spheres.set_background('shear', [0 2]);
assert(spheres.mobility(zeros(2, 6)), [0 10 0 -1 0 0; 0 0 0 -1 0 0], 1e-3);
S = spheres.stresslets();
assert(S(:, 2, 3), 20 / 3 * pi * [1; 8], -1e-5);
assert(S(:, 1, 3), [0; 0], 1e-4);
fail('spheres.set_background(''swirl'', 1)', 'shear or poiseuille');

% Faxen's law in a skewed channel.
spheres = se2p_spheres([60 60], 'points', 42, 'wall', -10, 'ceiling', 10, 'skew', 20);
spheres.place([0 0 0], 1);
spheres.set_background('poiseuille', [0 3]);
assert(spheres.mobility([0 0 0]), [0 2.99 0 0 0 0], 1e-4);
delete(spheres);
disp('the spheres passed');
