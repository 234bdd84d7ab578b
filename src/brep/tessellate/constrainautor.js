// The package's types are its own source, which strict settings refuse. constrainautor.d.ts states the part in use.
export { default as Constrainautor } from '@kninnug/constrainautor';
